namespace SurrogateMads;

/// <summary>Decides which points to evaluate first. An implementation is an immutable value.</summary>
public interface IOrdering
{
    /// <summary>What a strategy's tree calls it.</summary>
    string Name => GetType().Name;

    /// <summary>Whether a problem without a static surrogate is refused.</summary>
    bool NeedsSurrogate => false;

    /// <summary>
    /// The same points, most promising first. One that it leaves out is evaluated last, and one that it adds is
    /// ignored.
    /// </summary>
    IEnumerable<Point> Order(StepContext context, IReadOnlyList<Point> points);
}
