namespace SurrogateMads.Toolkit;

/// <summary>Chooses the trials from which a model is built.</summary>
public static class Neighbourhood
{
    /// <summary>A difference this many times the usual one is a sentinel such as 1e20, not a value to model.</summary>
    private const double Outlier = 1e9;

    /// <summary>
    /// A trial's responses, or null if it failed or one of them is a verdict and not a measurement: a sentinel such as
    /// 1e20, or the 1 of a yes-or-no extreme barrier. A verdict is a bare power of ten that dwarfs the nearby value.
    /// </summary>
    public static double[]? MeasurementsOf(this Problem problem, Trial? trial, double[] nearby) =>
        trial?.Measurements(problem, nearby);

    /// <summary>
    /// The trials from which a local model may choose up to <paramref name="most"/>, with their coordinates, nearest to
    /// the chart's origin first.
    /// </summary>
    public static IEnumerable<(Trial Trial, double[] U)> Neighbours(
        this State state,
        Trial centre,
        LocalChart chart,
        int most
    ) => state.History.Window(centre, Math.Max(History.WindowSize, 4 * most)).ByDistance(chart);

    /// <summary>The trials with their coordinates, nearest to the chart's origin first.</summary>
    public static IEnumerable<(Trial Trial, double[] U)> ByDistance(this IEnumerable<Trial> trials, LocalChart chart) =>
        trials
            .Select(trial => (Trial: trial, U: chart.ToCoordinates(trial.X)))
            .Where(near => near.U.IsFinite())
            .OrderBy(near => near.U.Norm());

    /// <summary>
    /// Samples in the chart's coordinates, nearest to its origin first: up to <paramref name="most"/> within the
    /// radius, and beyond it only to reach <paramref name="least"/>. Null if there is none.
    /// </summary>
    internal static Samples? Nearest(
        this State state,
        Trial centre,
        LocalChart chart,
        double radius,
        int least,
        int most
    )
    {
        var near = state
            .Neighbours(centre, chart, most)
            .Select(sample => (sample.U, Y: sample.Trial.FiniteResponses()!))
            .Where(sample => sample.Y is not null)
            .Where((sample, rank) => rank < least || sample.U.MaxNorm() <= radius)
            .Take(most)
            .ToArray();
        return near.Length == 0 ? null : WithoutSentinels(new([.. near.Select(s => s.U)], [.. near.Select(s => s.Y)]));
    }

    /// <summary>
    /// The samples without those whose difference from the first dwarfs the lower quartile of such differences.
    /// </summary>
    public static Samples WithoutSentinels(Samples samples)
    {
        double[] first = samples.Y[0];
        double[] limits = Vec.Of(first.Length, j =>
        {
            double[] gaps = [.. samples.Y.Select(y => Math.Abs(y[j] - first[j])).Where(gap => gap > 0).Order()];
            return Outlier * Math.Max(Math.Abs(first[j]), gaps.Length > 0 ? gaps[(gaps.Length - 1) / 4] : 0);
        });
        int[] kept =
        [
            .. Enumerable
                .Range(0, samples.Count)
                .Where(k => first.Index().All(f => Math.Abs(samples.Y[k][f.Index] - f.Item) <= limits[f.Index])),
        ];
        return new(Array.ConvertAll(kept, k => samples.X[k]), Array.ConvertAll(kept, k => samples.Y[k]));
    }

    /// <summary>
    /// The quadratic models around a trial, in its frame's chart; null while there are too few points.
    /// </summary>
    public static QuadraticFit? LocalQuadratic(this StepContext context, Trial centre, LocalChart chart)
    {
        int n = context.Dimension;

        // Beyond 150 points the factorisation would dominate the run; 2n + 1 still give a useful curvature.
        int most = Math.Max(2 * n + 1, (int)Math.Min(Quadratic.Terms(n), 150));
        return
            context.State.Nearest(centre, chart, radius: 8, least: 2 * n + 1, most) is { } samples && samples.Count > n
            ? new QuadraticFit(samples)
            : null;
    }
}
