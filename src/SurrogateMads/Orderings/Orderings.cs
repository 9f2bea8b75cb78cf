namespace SurrogateMads;

/// <summary>The built-in orderings of the poll.</summary>
public static class Orderings
{
    /// <summary>By the angle to the last successful move, smallest first (Audet and Dennis, 2006).</summary>
    public static IOrdering LastSuccess { get; } = new LastSuccessOrdering();

    /// <summary>
    /// By local quadratic models: least predicted violation first, then least objective (Conn and Le Digabel, 2013).
    /// Until there are enough points, by last success.
    /// </summary>
    public static IOrdering Quadratic { get; } = new QuadraticOrdering();

    private sealed record LastSuccessOrdering : IOrdering
    {
        public IEnumerable<Point> Order(StepContext context, IReadOnlyList<Point> points)
        {
            if (context.State.LastSuccess is not { } move)
                return points;
            double[] success = context.FrameChart(move.From).ToCoordinates(move.To.X);
            Chart chart = context.FrameChart(context.Centre);
            return points.OrderByDescending(x => chart.ToCoordinates(x) is var d ? d.Dot(success) / d.Norm() : 0);
        }
    }

    private sealed record QuadraticOrdering : IOrdering
    {
        public IEnumerable<Point> Order(StepContext context, IReadOnlyList<Point> points)
        {
            Chart chart = context.FrameChart(context.Centre);
            return context.LocalQuadratic(context.Centre, chart) is { } fit
                ? points.OrderBy(x => Neighbourhood.Promise(fit.Values(chart.ToCoordinates(x))))
                : LastSuccess.Order(context, points);
        }
    }
}
