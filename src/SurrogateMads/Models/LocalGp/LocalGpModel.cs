namespace SurrogateMads;

/// <summary>
/// A Gaussian process on the samples near one point: Matérn 5/2 plus a quadratic kernel, in a full metric, with a warp
/// of each output and a nugget, all chosen by likelihood. An output that only says yes or no gets a model of its edge.
/// </summary>
/// <remarks>
/// Immutable. <see cref="LocalGpFit.Learnt"/> is the model whose next fit goes on from what one has learnt.
/// </remarks>
public sealed record LocalGpModel : IModel
{
    /// <summary>
    /// The log-likelihood that a warp must gain, since it spoils an output that is exactly linear or quadratic.
    /// </summary>
    private const double WarpCost = 4;

    /// <summary>
    /// The rate of <see cref="Drifted"/>. More finds valleys sooner, and loses what the likelihood has found.
    /// </summary>
    private const double Drift = 0.05;

    string IModel.Name => "local-gp";

    /// <summary>The metric from which a fit starts; null for one from the samples' spread along each axis.</summary>
    public Metric? Metric { get; init; }

    /// <summary>The kernel's weights for the objective, and for the constraints.</summary>
    internal ImmutableList<KernelWeights> Weights { get; init; } = [KernelWeights.First, KernelWeights.First];

    /// <summary>Learns afresh, on up to 150 or 10n + 5 samples around the one whose first output is least.</summary>
    public IPredictor Fit(Samples samples)
    {
        Point centre = Point.Own(samples.X[Enumerable.Range(0, samples.Count).MinBy(k => samples.Y[k][0])]);
        int window = Math.Max(150, 10 * samples.Dimension + 5);
        LocalGpFit fit = FitAround(centre, samples, [], window, steps: 3);
        for (int round = 0; round < 15; round++)
            fit = fit.Learnt.FitAround(centre, samples, [], window, steps: 3);
        return fit;
    }

    /// <summary>Fits the samples near a point, after a few steps on the likelihood.</summary>
    /// <param name="centre">The origin of the quadratic kernel, and of the window.</param>
    /// <param name="samples">The samples, of which the first output is an objective and the others constraints.</param>
    /// <param name="failures">Points at which there were no outputs.</param>
    /// <param name="window">How many samples to keep, the nearest in the metric.</param>
    /// <param name="steps">How many steps to take; with 0 the metric and the weights stay.</param>
    /// <exception cref="ArgumentException">
    /// A point has the wrong number of coordinates, or the window is empty.
    /// </exception>
    public LocalGpFit FitAround(Point centre, Samples samples, IEnumerable<Point> failures, int window, int steps)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(window);
        double[] origin = centre.ToArray();
        var (axes, cloud, columns) = Window(
            Array.ConvertAll(samples.X, x => LocalGpFit.Offset(x, origin)),
            samples.Y,
            window
        );
        int[] measured = [.. Enumerable.Range(0, columns.Length).Where(j => j == 0 || !IsVerdict(columns[j]))];
        GaussianProcess[] processes =
        [
            .. Weights.Take(measured.Length).Select(weights => GaussianProcess.Of(cloud, weights)),
        ];
        var warped = measured.ToDictionary(j => j, j => Warped(columns[j], j == 0, processes[GroupOf(j)]));
        Learning learning = new Learning(axes, [.. processes.Select(Group)]).Improved(steps);
        double[][] points = learning.Groups[0].Process.Cloud.Points;
        var failed = failures.Select(x => learning.Axes.Apply(LocalGpFit.Offset(x.ToArray(), origin)));
        LocalGpModel learnt = this with
        {
            Metric = Metric.OfAxes(Conditioned(steps > 0 ? Drifted(learning) : learning.Axes)),
            Weights = [.. learning.Groups.Select(group => group.Process.Weights), .. Weights.Skip(processes.Length)],
        };
        return new(
            learnt,
            origin,
            learning,
            [.. columns.Select(Output)],
            columns,
            Boundary.OfFailures(failed, points, window)
        );

        // A constant teaches nothing.
        OutputGroup Group(GaussianProcess process, int g) =>
            new(
                process,
                [
                    .. measured
                        .Where(j => GroupOf(j) == g && columns[j].Max() > columns[j].Min())
                        .Select(j => warped[j].Values),
                ]
            );

        OutputFit Output(double[] column, int j) =>
            warped.TryGetValue(j, out var own)
                ? new(own.Warp, GroupOf(j), learning.Groups[GroupOf(j)].Process.Solve(own.Values))
                : new(new Boundary(points, Array.ConvertAll(column, c => c > 0)), column.Min(), column.Max());
    }

    /// <summary>The objective has a kernel of its own, and the constraints share one.</summary>
    private static int GroupOf(int output) => Math.Min(output, 1);

    /// <summary>The metric's axes, the nearest samples in its coordinates, and each output's values there.</summary>
    private (double[][] Axes, PointCloud Cloud, double[][] Columns) Window(
        double[][] offsets,
        double[][] outputs,
        int size
    )
    {
        Metric metric = Metric
            ?? Metric.Diagonal(
                Array.ConvertAll(offsets.Transposed(), c => 2 * (c.MaxNorm() is > 1e-150 and var reach ? reach : 1))
            );
        if (metric.Directions.Length != offsets[0].Length)
            throw new ArgumentException(
                $"The metric has {metric.Directions.Length} axes, and the samples {offsets[0].Length} inputs."
            );
        double[][] whitened = Array.ConvertAll(offsets, metric.Coordinates);
        int[] near = [.. Enumerable.Range(0, offsets.Length).OrderBy(k => whitened[k].Norm()).Take(size)];

        // Lengths far from the window's own would leave the kernel's matrix singular, or diagonal.
        double extent = PointCloud.ExtentOf(Array.ConvertAll(near, k => whitened[k])),
            scale = Math.Clamp(extent, 0.3, 6) / extent;
        return (
            Array.ConvertAll(metric.Duals, axis => axis.Times(scale)),
            new(Array.ConvertAll(near, k => whitened[k].Times(scale))),
            Array.ConvertAll(near, k => outputs[k]).Transposed()
        );
    }

    /// <summary>
    /// Whether a constraint holds at some samples and not at others, and on one side has one repeated value.
    /// </summary>
    private static bool IsVerdict(double[] values)
    {
        var sides = values.ToLookup(value => value > 0);
        return sides.Count == 2
            && sides.Any(side =>
                side.Count() > (sides.All(s => s.Distinct().Count() == 1) ? 1 : 2) && side.Distinct().Count() == 1
            );
    }

    private static (Warp Warp, double[] Values) Warped(double[] values, bool isObjective, GaussianProcess process) =>
        (isObjective ? Warp.OfObjective(values) : Warp.OfConstraint(values))
            .Select(warp => (Warp: warp, Values: Array.ConvertAll(values, warp.Map)))
            .Index()
            .MinBy(image =>
                process.Misfit(image.Item.Values)
                - values.Average(image.Item.Warp.LogSlope) * (values.Length - 1)
                + (image.Index > 0 ? WarpCost : 0)
            )
            .Item;

    /// <summary>
    /// The axes, a little longer where the better half of the samples lie, as in CMA-ES. The likelihood alone learns a
    /// valley's length only from samples along it, which the metric must first allow.
    /// </summary>
    private static double[][] Drifted(Learning learning)
    {
        int n = learning.Axes.Length;
        if (learning.Groups[0] is not { Outputs: [var values], Process.Cloud.Points: var points })
            return learning.Axes;
        double[][] better =
        [
            .. points
                .Zip(values)
                .OrderBy(sample => sample.Second)
                .Take(values.Length / 2)
                .Select(sample => sample.First)
                .Where(v => v.Norm() > 1e-100)
                .Select(v => v.Times(1 / v.Norm())),
        ];
        if (better.Length <= n)
            return learning.Axes;
        double[][] columns = better.Transposed();
        return Matrices
            .Exp(Vec.Rows(n, i => Vec.Unit(n, i, Drift / n).Plus(columns.Apply(columns[i]), -Drift / better.Length)))
            .Product(learning.Axes);
    }

    /// <summary>The principal axes, with no length over a million times another.</summary>
    private static double[][] Conditioned(double[][] axes)
    {
        double[][] principal = Matrices.PrincipalRows(axes);
        double least = 1e-6 * principal.Max(Vec.Norm);
        return Array.ConvertAll(principal, axis => axis.Times(Math.Max(1, least / axis.Norm())));
    }
}
