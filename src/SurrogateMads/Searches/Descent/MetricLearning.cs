namespace SurrogateMads;

/// <summary>Updates a descent's Hessian from a new set of gradients.</summary>
internal static class MetricLearning
{
    public static Metric Learn(Descent descent, Metric metric, Gradients gradients)
    {
        metric =
            descent.Metric is null ? First(descent, metric, gradients.Slopes)
            : descent.Secant is { } secant ? AfterStep(descent, metric, secant, gradients.Slopes)
            : metric;
        return gradients.Curvatures.Aggregate(metric, (learnt, measured) => Measured(learnt, measured, descent.Error));
    }

    /// <summary>The scale at which the first step is as long as the radius.</summary>
    private static Metric First(Descent descent, Metric metric, double[][] slopes) =>
        metric.Times(
            (slopes[0].MaxNorm() is > 0 and var steepness ? steepness : slopes.Max(Vec.MaxNorm)) / descent.Radius
        );

    /// <summary>
    /// A self-scaled BFGS update (Al-Baali, 1998). BFGS is slow to unlearn too much curvature, so the whole Hessian may
    /// shrink at any step. It grows only early on, while most directions still hold the first guess.
    /// </summary>
    private static Metric AfterStep(Descent descent, Metric metric, Secant secant, double[][] slopes)
    {
        double[] u = secant.Coordinates,
            change = slopes.Combine(descent.Multipliers).Minus(secant.Slopes);
        double ratio = u.Dot(change) / u.Dot(u),
            unexplored = Math.Max(0, 1 - 4.0 * descent.Record.Steps / u.Length);
        double factor =
            !(ratio > 0) ? 1
            : descent.Record.Steps == 1 ? ratio
            : ratio < 1 ? Math.Max(ratio, 0.2)
            : Math.Pow(ratio, unexplored / 2);
        return metric.Times(factor).Updated(u.Times(Math.Sqrt(factor)), change.Times(1 / Math.Sqrt(factor)));
    }

    /// <summary>
    /// Sets the curvature along one displacement. A second difference within the noise is only an upper limit.
    /// </summary>
    private static Metric Measured(Metric metric, (double[] Displacement, double Curvature) measured, double error)
    {
        double[] u = metric.Coordinates(measured.Displacement);
        double ratio = Math.Max(measured.Curvature, 2 * error) / u.Dot(u);
        return measured.Curvature > 4 * error || ratio < 1
            ? metric.Updated(u, u.Times(Math.Min(ratio, 1e4)), damping: 0.05)
            : metric;
    }
}
