namespace SurrogateMads;

/// <summary>A user's gradient of the objective, guarded so that its faults cannot end a run.</summary>
internal sealed record KnownGradient(Func<Point, Point> Gradient)
{
    /// <summary>One entry for each variable; NaN where it is unknown, and everywhere if the function fails.</summary>
    public double[] At(Point x) =>
        Outcome.From(at => new Outcome.Success(Gradient(at)), x) is Outcome.Success({ } entries)
        && entries.Count == x.Count
            ? [.. entries.Select(entry => double.IsFinite(entry) ? entry : double.NaN)]
            : Vec.Filled(x.Count, double.NaN);
}
