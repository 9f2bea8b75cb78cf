namespace SurrogateMads;

/// <summary>
/// A fitted <see cref="LocalGpModel"/>. Its deviation is that of the function, without the noise. Immutable.
/// </summary>
public sealed class LocalGpFit : IPredictor
{
    private readonly double[] origin;
    private readonly double[][] turn;

    /// <summary>Each output's values at the samples, nearest first.</summary>
    private readonly double[][] columns;
    private readonly GaussianProcess[] processes;

    /// <summary>The same processes on the expected points too, which give the deviations.</summary>
    private readonly GaussianProcess[] doubters;
    private readonly OutputFit[] outputs;
    private readonly Boundary? failure;

    internal LocalGpFit(
        LocalGpModel learnt,
        double[] origin,
        Learning learning,
        OutputFit[] outputs,
        double[][] columns,
        Boundary? failure
    )
    {
        (Learnt, this.origin, this.outputs, this.columns, this.failure) = (learnt, origin, outputs, columns, failure);
        doubters = processes = Array.ConvertAll(learning.Groups, group => group.Process);
        turn = Array.ConvertAll(learning.Axes, learnt.Metric!.Slopes);
    }

    private LocalGpFit(LocalGpFit fit, GaussianProcess[] doubters) =>
        (Learnt, origin, turn, processes, outputs, columns, failure, this.doubters) = (
            fit.Learnt,
            fit.origin,
            fit.turn,
            fit.processes,
            fit.outputs,
            fit.columns,
            fit.failure,
            doubters
        );

    /// <summary>The model that starts from this fit's metric and weights.</summary>
    public LocalGpModel Learnt { get; }

    /// <summary>The metric, whose unit is the length of correlation. Its directions are orthogonal.</summary>
    public Metric Metric => Learnt.Metric!;

    /// <summary>The median distance of its samples from the centre, in the metric.</summary>
    public double Extent => PointCloud.ExtentOf(processes[0].Cloud.Points);

    /// <summary>The medians, and half the distance between the quantiles one deviation to either side.</summary>
    public Prediction Predict(Point x)
    {
        SlopedPrediction at = Latent(Metric.Coordinates(Offset(x.ToArray(), origin)));
        return new(Vec.Of(outputs.Length, j => outputs[j].Unmap(at.Mean[j])), () =>
            Vec.Of(outputs.Length, j =>
                Standardization.HalfGap(
                    outputs[j].Unmap(at.Mean[j] + at.Deviation(j)),
                    outputs[j].Unmap(at.Mean[j] - at.Deviation(j))
                )
            )
        );
    }

    /// <summary>
    /// The same means, with the deviations that will be left once these points have been evaluated too.
    /// </summary>
    /// <exception cref="ArgumentException">A point has the wrong number of coordinates.</exception>
    public LocalGpFit Expecting(IEnumerable<Point> points)
    {
        double farthest = 10 * Extent;
        double[][] expected =
        [
            .. points
                .Select(x => turn.Apply(Metric.Coordinates(Offset(x.ToArray(), origin))))
                .Where(v => v.Norm() < farthest),
        ];
        if (expected is [])
            return this;
        var cloud = new PointCloud([.. doubters[0].Cloud.Points, .. expected]);
        return new(this, Array.ConvertAll(processes, process => GaussianProcess.Of(cloud, process.Weights)));
    }

    /// <summary>The chance that a call fails at a point; 0 if none has failed nearby.</summary>
    public double ProbabilityOfFailure(Point x) =>
        failure is null
            ? 0
            : Tails
                .NormalCdf(Latent(Metric.Coordinates(Offset(x.ToArray(), origin))).Mean[^1] / OutputFit.EdgeDeviation)
                .Value;

    /// <summary>The deviation of one output's noise, at the centre.</summary>
    public double NoiseDeviation(int output = 0)
    {
        OutputFit own = outputs[output];
        double mean = Latent(new double[origin.Length]).Mean[output],
            noise = own.Scale * Math.Sqrt(processes[own.Group].Weights.Nugget);
        return Standardization.HalfGap(own.Unmap(mean + noise), own.Unmap(mean - noise));
    }

    /// <summary>
    /// The largest share of an output's variation that is taken for noise, against the samples' median difference from
    /// the nearest to the centre. A variation that is only rounding does not count.
    /// </summary>
    public double NoiseShare() =>
        Enumerable
            .Range(0, outputs.Length)
            .Max(j =>
            {
                double[] gaps = [.. columns[j].Select(value => Math.Abs(value - columns[j][0])).Order()];
                double median = gaps[gaps.Length / 2];
                return median > 1e-9 * Math.Abs(columns[j][0]) ? NoiseDeviation(j) / median : 0;
            });

    /// <summary>The warped image of a value of an output, as a function that does not keep the fit in memory.</summary>
    public Func<double, int, double> Warping()
    {
        Warp?[] warps = Array.ConvertAll(outputs, output => output.Warp);
        return (value, output) => warps[output]?.Map(value) ?? (value > 0 ? 1 : -1);
    }

    /// <summary>
    /// The warped outputs, which are normal, at these coordinates of the metric from the centre. If calls have failed
    /// nearby, one more constraint keeps away from them.
    /// </summary>
    public SlopedPrediction Latent(double[] coordinates)
    {
        double[] v = turn.Apply(coordinates);
        KernelSection[] sections = Array.ConvertAll(processes, process => new KernelSection(
            process.Cloud,
            process.Weights,
            v
        ));
        var doubts = new (double Deviation, Func<double[]> Gradient)?[processes.Length];
        var doubtSlopes = new double[]?[processes.Length];
        int count = outputs.Length + (failure is null ? 0 : 1);
        var edges = new (double Value, Func<double[]> Gradient)?[count];
        for (int j = 0; j < count; j++)
            edges[j] = (j < outputs.Length ? outputs[j].Edge : failure)?.At(v);
        return new(
            Vec.Of(count, j =>
                edges[j]?.Value ?? outputs[j].Mean + outputs[j].Coefficients.Dot(sections[outputs[j].Group].Values)
            ),
            j => turn.Combine(edges[j]?.Gradient() ?? sections[outputs[j].Group].Gradient(outputs[j].Coefficients)),
            j => edges[j] is null ? outputs[j].Scale * Doubt(outputs[j].Group).Deviation : OutputFit.EdgeDeviation,
            j =>
                edges[j] is null
                    ? (doubtSlopes[outputs[j].Group] ??= turn.Combine(Doubt(outputs[j].Group).Gradient())).Times(
                        outputs[j].Scale
                    )
                    : new double[v.Length]
        );

        (double Deviation, Func<double[]> Gradient) Doubt(int g) =>
            doubts[g] ??= doubters[g]
                .Doubt(v, doubters == processes ? sections[g] : new(doubters[g].Cloud, doubters[g].Weights, v));
    }

    /// <summary>
    /// The outputs at so many deviations above their medians, and then any constraint against failures.
    /// </summary>
    internal double[] Quantiles(double[] x, double ofObjective, double ofConstraints)
    {
        SlopedPrediction at = Latent(Metric.Coordinates(Offset(x, origin)));
        return Vec.Of(at.Mean.Length, j =>
        {
            double deviations = j == 0 ? ofObjective : ofConstraints,
                image = at.Mean[j] + (deviations == 0 ? 0 : deviations * at.Deviation(j));
            return j < outputs.Length ? outputs[j].Unmap(image) : image;
        });
    }

    internal static double[] Offset(double[] x, double[] origin) =>
        x.Length == origin.Length
            ? x.Minus(origin)
            : throw new ArgumentException($"The model has {origin.Length} inputs, and was given {Point.Own(x)}.");
}

/// <summary>One output of a fit: a warped process, or the edge between two verdicts.</summary>
internal sealed class OutputFit
{
    /// <summary>The doubt about an edge, whose nearest samples are at -1 and 1.</summary>
    public const double EdgeDeviation = 0.6;

    private readonly double yes,
        no;

    public OutputFit(Warp warp, int group, (double Mean, double[] Coefficients, double Scale) solution) =>
        (Warp, Group, (Mean, Coefficients, Scale)) = (warp, group, solution);

    public OutputFit(Boundary edge, double yes, double no) =>
        (Edge, this.yes, this.no, Coefficients) = (edge, yes, no, []);

    public Warp? Warp { get; }

    public Boundary? Edge { get; }

    public int Group { get; }

    public double Mean { get; }

    public double[] Coefficients { get; }

    public double Scale { get; }

    public double Unmap(double image) => Warp?.Unmap(image) ?? (image > 0 ? no : yes);
}
