namespace SurrogateMads;

/// <summary>A model of the trials around a centre, in coordinates in which its trust region is round.</summary>
/// <param name="Chart">Its origin is the centre.</param>
/// <param name="Metric">From the chart to those coordinates.</param>
/// <param name="Extent">The median distance of the samples, in those coordinates.</param>
/// <param name="At">The responses on the model's own scale, where a constraint keeps its sign.</param>
/// <param name="Scaled">A value of a response on that scale.</param>
/// <param name="Next">The model for the next survey.</param>
internal sealed record Survey(
    LocalChart Chart,
    Metric Metric,
    double Extent,
    Func<double[], SlopedPrediction> At,
    Func<double, int, double> Scaled,
    IModel Next
)
{
    /// <summary>
    /// With more variables a window holds too little of a quadratic to be worth its time beside differences.
    /// </summary>
    public const int MostVariables = 30;

    /// <summary>
    /// Another model's deviation of a constraint is at most its mean error at this many samples, plus the slack. A
    /// step stays some deviations inside, and an ensemble's are in no unit of error.
    /// </summary>
    private const int Checks = 6;

    private const double Slack = 0.03;

    /// <summary>
    /// Beyond this many times its median size, a response is compressed, since it would swamp the rest. Any sooner
    /// would bend a function that is nearly linear, and most models need more samples for that.
    /// </summary>
    private const double Outlying = 100;

    /// <summary>See <see cref="LocalGpFit.NoiseShare"/>. Other models do not tell.</summary>
    public Func<double> NoiseShare { get; private init; } = () => 0;

    /// <summary>Whether its gradients are exact and cheap. Otherwise it has none.</summary>
    public bool HasGradients => Next is LocalGpModel;

    /// <summary>
    /// The fits that skip their step on the likelihood, for each that takes one. A run of thousands of evaluations has
    /// a cheap blackbox, beside which the model's own time counts.
    /// </summary>
    public static int Thrift(State state) => Math.Min(state.Evaluations / 2000, 4);

    /// <summary>Enough samples for a quadratic and some more, until their cube would dominate the run.</summary>
    public static int Window(int n) => (int)Math.Max(Math.Min(0.55 * n * (n + 10) + 9, 200), 2 * n + 3);

    /// <summary>Null unless the centre and another trial have finite responses.</summary>
    public static Survey? Of(
        IModel model,
        LocalChart chart,
        Trial centre,
        IEnumerable<Trial> trials,
        int window,
        int steps,
        IEnumerable<Point> refused,
        IEnumerable<Point> pending
    )
    {
        if (centre.FiniteResponses() is not { } nearby)
            return null;
        List<Point> points = [],
            outputs = [],
            failures = [.. refused.Select(x => Point.Of(chart.ToCoordinates(x)))];
        foreach (Trial trial in trials.Where(trial => trial.Index != centre.Index).Prepend(centre))
        {
            double[] u = chart.ToCoordinates(trial.X);
            if (!(u.MaxNorm() < 1e50))
                continue;
            bool isMeasured = chart.Problem.MeasurementsOf(trial, nearby) is not null;
            (isMeasured ? points : failures).Add(Point.Of(u));
            if (isMeasured)
                outputs.Add(trial.Responses!);
        }

        if (points.Count < 2)
            return null;
        if (model is not LocalGpModel local)
            return OfAnyModel(
                model,
                chart,
                [.. points.Zip(outputs).OrderBy(row => row.First.ToArray().Norm()).Take(window)]
            );
        LocalGpFit fit = local
            .FitAround(points[0], new(points, outputs), failures, window, steps)
            .Expecting(pending.Select(x => Point.Of(chart.ToCoordinates(x))));
        return new(chart, fit.Metric, fit.Extent, fit.Latent, fit.Warping(), fit.Learnt)
        {
            NoiseShare = fit.NoiseShare,
        };
    }

    public double[] Coordinates(Point x) => Metric.Coordinates(Chart.ToCoordinates(x));

    /// <summary>
    /// Any other model gets samples of unit extent, and responses of unit size with the centre's objective at 0.
    /// </summary>
    private static Survey? OfAnyModel(IModel model, LocalChart chart, (Point U, Point Y)[] near)
    {
        double extent = near[near.Length / 2].U.ToArray().Norm();
        if (!(extent > 0))
            return null;
        var metric = Metric.Diagonal(Vec.Filled(chart.Dimension, extent));
        double[] origins = Vec.Unit(near[0].Y.Count, 0, near[0].Y[0]),
            units = Vec.Of(origins.Length, j =>
                near.Select(row => Math.Abs(row.Y[j] - origins[j])).Where(size => size > 1e-300).Order().ToArray()
                    is [_, ..] sizes
                    ? sizes[sizes.Length / 2]
                    : 1
            );
        IPredictor fit = model.Fit(
            new(
                near.Select(row => Point.Of(metric.Coordinates(row.U.ToArray()))),
                near.Select(Point (row) => [.. row.Y.Select(Scaled)])
            )
        );
        var checks = near.Take(Checks).Select(row => (row.Y, At: At(metric.Coordinates(row.U.ToArray())))).ToArray();
        double[] ceilings = Vec.Of(origins.Length, j =>
            j == 0 ? double.PositiveInfinity : Slack + checks.Average(c => Math.Abs(c.At.Mean[j] - Scaled(c.Y[j], j)))
        );
        return new(chart, metric, 1, v => Capped(At(v)), Scaled, model);

        SlopedPrediction Capped(Prediction at) =>
            new(at.Mean.ToArray(), _ => [], j => Math.Min(at.Deviation[j], ceilings[j]), _ => []);

        double Scaled(double value, int j) =>
            Outlying * Math.Asinh(Math.Clamp((value - origins[j]) / units[j], -1e100, 1e100) / Outlying);

        Prediction At(double[] v)
        {
            Prediction at = fit.Predict(Point.Of(v));
            return at.Mean.Count == origins.Length
                ? at
                : throw new InvalidOperationException(
                    $"The model {model.Name} predicts {at.Mean.Count} outputs, from samples of {origins.Length}."
                );
        }
    }
}
