using static System.FormattableString;

namespace SurrogateMads;

/// <summary>The built-in orderings of the poll.</summary>
/// <remarks>One that predicts puts the least violation first, then the least objective, and a failure last.</remarks>
public static class Orderings
{
    /// <summary>By the angle to the last successful move, smallest first (Audet and Dennis, 2006).</summary>
    public static IOrdering LastSuccess { get; } = new LastSuccessOrdering();

    /// <summary>
    /// By local quadratic models (Conn and Le Digabel, 2013). Until there are enough points, by last success.
    /// </summary>
    public static IOrdering Quadratic { get; } = new QuadraticOrdering();

    /// <summary>By the static surrogate, which the problem must have.</summary>
    public static IOrdering Static { get; } = new StaticOrdering();

    /// <summary>
    /// By a hybrid model of the evaluations near the poll (Audet and Côté-Massicotte, 2019, Algorithm 2). With fewer
    /// than n + 2 of them, by the static surrogate, which the problem must have.
    /// </summary>
    /// <param name="rho">Evaluations count within this multiple of the smallest box that holds the poll.</param>
    /// <param name="model">The model that takes the surrogate as an input; by default the paper's, a quadratic.</param>
    /// <exception cref="ArgumentException">Rho is not positive.</exception>
    public static IOrdering Hybrid(double rho = 2, IModel? model = null) =>
        rho > 0
            ? new HybridOrdering(rho, model ?? new QuadraticModel())
            : throw new ArgumentException(Invariant($"The hybrid model's ratio rho must be positive, not {rho}."));

    /// <summary>By a formulation on any model of the evaluations near the best point.</summary>
    /// <param name="model">Any model.</param>
    /// <param name="formulation">By default, the predicted objective and constraints.</param>
    public static IOrdering ByModel(IModel model, Formulation? formulation = null) =>
        new ModelOrdering(model, formulation ?? Formulations.Mean);

    /// <summary>By the objective's linearisation at the poll centre, steepest descent first.</summary>
    /// <param name="gradient">
    /// The objective's gradient, with NaN for an unknown entry. An exception counts as all unknown.
    /// </param>
    public static IOrdering ByGradient(Func<Point, Point> gradient) => new GradientOrdering(new(gradient));

    /// <summary>The points by the promise of their predicted responses, which are looked up by position.</summary>
    internal static IEnumerable<Point> ByPromise(this IReadOnlyList<Point> points, Func<int, double[]?> responses) =>
        points
            .Index()
            .OrderBy(point => CheapMinimizer.Merit(responses(point.Index) ?? [double.NaN]))
            .Select(point => point.Item);

    private sealed record LastSuccessOrdering() : Part("last success"), IOrdering
    {
        public IEnumerable<Point> Order(StepContext context, IReadOnlyList<Point> points)
        {
            if (context.State.LastSuccess is not { } move)
                return points;
            double[] success = context.FrameChart(move.From).ToCoordinates(move.To.X);
            LocalChart chart = context.FrameChart(context.Centre);
            return points.OrderByDescending(x => Cosine(chart.ToCoordinates(x)));

            double Cosine(double[] direction) => direction.Dot(success) / direction.Norm();
        }
    }

    private sealed record QuadraticOrdering() : Part("quadratic models"), IOrdering
    {
        public IEnumerable<Point> Order(StepContext context, IReadOnlyList<Point> points)
        {
            LocalChart chart = context.FrameChart(context.Centre);
            return context.LocalQuadratic(context.Centre, chart) is { } fit
                ? points.ByPromise(k => fit.Values(chart.ToCoordinates(points[k])))
                : LastSuccess.Order(context, points);
        }
    }

    private sealed record StaticOrdering() : Part("static surrogate"), IOrdering
    {
        public bool NeedsSurrogate => true;

        public IEnumerable<Point> Order(StepContext context, IReadOnlyList<Point> points)
        {
            double[]?[] cheap = context.CheapResponses(points);
            return points.ByPromise(k => cheap[k]);
        }
    }

    private sealed record GradientOrdering(KnownGradient Gradient) : Part("gradient"), IOrdering
    {
        public IEnumerable<Point> Order(StepContext context, IReadOnlyList<Point> points)
        {
            double[] centre = context.Centre.X.ToArray();
            double[] known = Array.ConvertAll(Gradient.At(context.Centre.X), entry => double.IsNaN(entry) ? 0 : entry);
            return points.OrderBy(x => known.Dot(x.ToArray().Minus(centre)));
        }
    }
}
