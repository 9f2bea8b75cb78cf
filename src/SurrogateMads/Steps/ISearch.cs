namespace SurrogateMads;

/// <summary>
/// Proposes points before the poll. Whatever it proposes is projected on the mesh, so it cannot break convergence.
/// </summary>
/// <remarks>
/// A search is an immutable value. To remember something, it returns its successor in
/// <see cref="Suggestion.Successor"/>.
/// </remarks>
public interface ISearch
{
    /// <summary>The <see cref="Trial.Origin"/> of its points.</summary>
    string Name { get; }

    /// <summary>The points to try, best first. It is not called while any of its earlier points is pending.</summary>
    Suggestion Suggest(StepContext context);
}

/// <summary>What a search proposes in one call. Immutable.</summary>
/// <param name="Points">
/// Best first. One that is not finite, or is already known or pending after projection, is dropped.
/// </param>
public sealed record Suggestion(ImmutableArray<Point> Points)
{
    /// <summary>No point: the search has finished for this iteration.</summary>
    public static Suggestion None { get; } = new([]);

    /// <summary>The search to call from now on, which carries its memory; null to keep the same one.</summary>
    public ISearch? Successor { get; init; }

    /// <summary>
    /// Whether to call the search again before the poll. <see cref="Strategy.Patience"/> limits that.
    /// </summary>
    public bool Continues { get; init; }

    /// <summary>Whether the remaining points are dropped after a success.</summary>
    public bool IsOpportunistic { get; init; } = true;

    /// <summary>
    /// Whether the search has just found the best point to be a smooth local minimum, so that local effort is wasted.
    /// </summary>
    public bool Settles { get; init; }

    /// <summary>
    /// Whether these points are a first design. In the first iteration they then stay where they are, as start points
    /// do, with the origin <see cref="Origins.Design"/>.
    /// </summary>
    public bool IsFirstDesign { get; init; }

    /// <summary>Whether the anchor is to be evaluated again, as a test for noise.</summary>
    internal bool Repeats { get; init; }

    /// <summary>What to evaluate while these points are pending, if workers are idle.</summary>
    internal Spares? Spares { get; init; }

    /// <summary>The evaluated point through which the mesh is laid; null for the poll centre.</summary>
    public Trial? Anchor { get; init; }

    /// <summary>The <see cref="Trial.Origin"/> of these points; null for the search's name.</summary>
    public string? Origin { get; init; }
}
