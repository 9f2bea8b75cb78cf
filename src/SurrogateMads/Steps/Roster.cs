namespace SurrogateMads;

/// <summary>A run's searches, each with its memory and the points of its last suggestion.</summary>
internal sealed record Roster(ImmutableArray<(ISearch Search, ImmutableArray<Point> Awaited)> Seats)
{
    /// <summary>Those of the last suggestion.</summary>
    public Spares? Spares { get; init; }

    /// <summary>The searches after a host would wait for all of its turns, so they become its guests.</summary>
    public static Roster Of(ImmutableArray<ISearch> searches)
    {
        if (searches.OfType<IHost>().FirstOrDefault() is { } host && searches.IndexOf(host) is var place)
            searches = [.. searches[..place], host.Hosting(searches[(place + 1)..])];
        return new([.. searches.Select(search => (search, ImmutableArray<Point>.Empty))]);
    }

    public Roster After(int position, Suggestion suggestion, string origin, ImmutableArray<Point> awaited) =>
        new(Seats.SetItem(position, (suggestion.Successor ?? Seats[position].Search, awaited)))
        {
            Spares = suggestion.Spares is { } spares ? spares with { Origin = origin } : null,
        };
}

/// <summary>A search that shares out turns among others.</summary>
internal interface IHost : ISearch
{
    ISearch Hosting(IEnumerable<ISearch> guests);
}

/// <summary>
/// Points that a waiting search will probably want next, which idle workers take before any poll point.
/// </summary>
/// <param name="Next">
/// The one with this number, or null if there is none. It is called only if a worker is idle.
/// </param>
/// <param name="Anchor">The evaluated point through which their mesh is laid.</param>
internal sealed record Spares(Func<StepContext, int, Point?> Next, Point Anchor)
{
    public string Origin { get; init; } = "";

    /// <summary>How many have been offered.</summary>
    public int Taken { get; init; }
}
