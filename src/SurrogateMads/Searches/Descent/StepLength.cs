namespace SurrogateMads;

/// <summary>
/// Chooses where on the arc to look next, from parabolas where the merit is smooth and lines where it has a kink.
/// </summary>
internal static class StepLength
{
    private const int MostStops = 12;

    /// <summary>
    /// The next position worth an evaluation, or null. The stops are by position, with the iterate first.
    /// </summary>
    public static double? Next(StepPath path, ImmutableList<Stop> stops)
    {
        int best = stops.IndexOf(stops.MinBy(stop => stop.Merit)!);
        return stops.Count >= MostStops ? null
            : best == 0 ? Shorter(path, stops)
            : best == stops.Count - 1 ? Longer(path, stops)
            : Between(path, stops[best - 1], stops[best], stops[best + 1]);
    }

    private static double? Shorter(StepPath path, ImmutableList<Stop> stops)
    {
        var (position, _, merit, _) = stops[1];
        if (-path.Slope * position < 3 * path.Descent.Error)
            return null;

        // One failure may be chance; two in a row suggest a region.
        if (!double.IsFinite(merit))
            return position * (stops.Count == 2 ? 0.8 : 0.3);

        // Past a kink the excess over the tangent grows in proportion to the position, not as its square.
        double excess = Excess(stops[1]);
        if (
            stops.Count > 2
            && (Excess(stops[2]) - excess) / (stops[2].Position - position) is var rise
            && Math.Log(Excess(stops[2]) / excess) < 1.5 * Math.Log(stops[2].Position / position)
        )
        {
            double kink = position - excess / rise;
            double level = kink * rise / (rise + path.Slope);
            return Math.Clamp(kink + 0.3 * (level - kink), 0.02 * position, 0.5 * position);
        }

        return position * Math.Clamp(-path.Slope * position / (2 * excess), 0.1, 0.5);

        double Excess(Stop stop) => stop.Merit - path.Merit - path.Slope * stop.Position;
    }

    private static double? Longer(StepPath path, ImmutableList<Stop> stops)
    {
        (Stop before, Stop at) = (stops[^2], stops[^1]);
        if (before.Bends is null)
            return null;
        double[] reached = path.Chart.ToCoordinates(at.Trial!.X);
        if (reached.Distance(path.Chart.ToCoordinates(before.Trial!.X)) < 0.05 * reached.Norm())
            return null;

        double curvature =
            stops.Count > 2 ? Curvature(stops[^3], before, at) : (Chord(before, at) - path.Slope) / at.Position;
        double slope = Chord(before, at) + curvature * (at.Position - before.Position);
        double move = Math.Clamp(Vertex(slope, curvature), 0.8 * (before.Position - at.Position), 2 * at.Position);
        return IfWorthwhile(path, at, move, slope, curvature);
    }

    private static double? Between(StepPath path, Stop before, Stop at, Stop after)
    {
        // A failure, or a wall, says only that the minimum is nearer.
        double gain = path.Merit - at.Merit;
        if (after.Merit - at.Merit > 3 * gain)
            return before.Position == 0 && gain > -0.8 * path.Slope * at.Position && after.Position > 3 * at.Position
                ? Math.Sqrt(at.Position * after.Position)
                : null;

        double curvature = Curvature(before, at, after),
            slope = Chord(before, at) + curvature * (at.Position - before.Position);
        return IfWorthwhile(path, at, Vertex(slope, curvature), slope, curvature);
    }

    private static double? IfWorthwhile(StepPath path, Stop at, double move, double slope, double curvature)
    {
        double share = 1 * (path.Merit - at.Merit) / (path.Chart.Dimension + 1);
        return -(slope + curvature * move) * move > Math.Max(share, 2 * path.Descent.Error) ? at.Position + move : null;
    }

    private static double Vertex(double slope, double curvature) =>
        curvature > 0 ? -slope / (2 * curvature) : double.MaxValue;

    private static double Chord(Stop a, Stop b) => (b.Merit - a.Merit) / (b.Position - a.Position);

    private static double Curvature(Stop a, Stop b, Stop c) => (Chord(b, c) - Chord(a, b)) / (c.Position - a.Position);
}
