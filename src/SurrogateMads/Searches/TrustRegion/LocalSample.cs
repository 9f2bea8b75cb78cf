namespace SurrogateMads;

/// <summary>The trials near a centre, sorted into those that can be modelled and those that cannot.</summary>
/// <param name="Trials">Well separated trials, the centre first.</param>
/// <param name="Samples">The same in the chart, with their responses.</param>
/// <param name="Missing">Unit directions in which the near samples have no extent.</param>
/// <param name="Edge">A plane with the near failures beyond it, or null if they are absent or scattered.</param>
internal sealed record LocalSample(Trial[] Trials, Samples Samples, double[][] Missing, SeparatingPlane? Edge)
{
    /// <summary>Distances, in units of the chart.</summary>
    private const double Near = 5,
        Far = 10,
        Apart = 0.1;

    /// <summary>The sample around a trial with finite responses, in a chart whose unit is the trust radius.</summary>
    public static LocalSample Around(State state, Trial centre, Chart chart)
    {
        int n = chart.Dimension,
            most = Math.Max(2 * n + 1, (int)Math.Min(1.5 * Quadratic.Terms(n), 100));
        double[] values = centre.FiniteResponses()!;
        var trials = state
            .History.Window(centre, Math.Max(300, 3 * most))
            .Select(trial =>
                (Trial: trial, U: chart.ToCoordinates(trial.X), Y: state.Problem.MeasurementsOf(trial, values))
            )
            .Where(trial => trial.U.MaxNorm() <= Far)
            .OrderBy(trial => trial.U.Norm());

        // Points that crowd together, as a gradient's stencil does, say no more at this radius than one of them.
        List<double[]> points = [new double[n]],
            responses = [values],
            failures = [];
        List<Trial> kept = [centre];
        foreach (var (trial, u, y) in trials)
        {
            if (y is null && failures.Count < 2 * most && u.Norm() > Apart && IsApart(u, failures))
                failures.Add(u);
            if (y is not null && points.Count < most && IsApart(u, points))
            {
                kept.Add(trial);
                points.Add(u);
                responses.Add(y);
            }
        }

        double[][] near = [.. points.Where(u => u.MaxNorm() <= Near)];
        return new([.. kept], new([.. points], [.. responses]), Unspanned(near, n), EdgeBetween(near, [.. failures]));

        static bool IsApart(double[] u, List<double[]> others) => others.TrueForAll(other => other.Distance(u) > Apart);
    }

    /// <summary>
    /// Half a radius along each missing direction, on the side that the bounds and the edge cut less.
    /// </summary>
    public IEnumerable<double[]> Repairs(Chart chart) =>
        Missing.Select(direction =>
            ((double[])[0.5, -0.5])
                .Select(length => direction.Times(length / direction.MaxNorm()).Clamp(chart.Lower, chart.Upper))
                .MaxBy(d => Math.Abs(d.Dot(direction)) * (Edge?.At(d) > 0 ? 0.5 : 1))!
        );

    /// <summary>
    /// A curved edge may defeat a plane from afar, so the farthest points are left out until one fits.
    /// </summary>
    private static SeparatingPlane? EdgeBetween(double[][] inner, double[][] outer)
    {
        for (double reach = Near; reach > 0.5 && Within(outer, reach) is { Length: > 0 } failures; reach *= 0.6)
            if (SeparatingPlane.Between(Within(inner, reach), failures) is { } plane)
                return plane;
        return null;

        static double[][] Within(double[][] points, double reach) => Array.FindAll(points, u => u.MaxNorm() <= reach);
    }

    private static double[][] Unspanned(double[][] points, int n)
    {
        var span = new Orthogonalization();
        foreach (double[] u in points.TakeWhile(_ => span.Rank < n))
            span.TryAdd(u, Apart);
        return span.Complete(n);
    }
}
