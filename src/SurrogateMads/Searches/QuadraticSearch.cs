namespace SurrogateMads;

/// <summary>See <see cref="Searches.Quadratic"/>.</summary>
/// <param name="Attempt">How many of its points have already failed in this iteration.</param>
/// <param name="Iteration">The iteration that <paramref name="Attempt"/> counts for.</param>
internal sealed record QuadraticSearch(int Attempt = 0, int Iteration = 0) : Part("quadratic"), ISearch
{
    private const int Attempts = 3;

    public Suggestion Suggest(StepContext context)
    {
        int attempt = Iteration == context.State.Iteration ? Attempt : 0;
        Trial centre = context.Centre;
        LocalChart chart = context.FrameChart(centre);
        if (context.LocalQuadratic(centre, chart) is not { } fit)
            return Suggestion.None;

        // Each failed point improves the model, and the next attempt stays nearer.
        var (lower, upper) = chart.Box(Math.ScaleB(2, -attempt));
        double[] origin = new double[chart.Dimension];
        double[] minimizer = Sqp.Minimize(u => fit.Values(u), u => fit.Gradients(u), origin, lower, upper);
        return new([Inside(context, chart, fit, minimizer, lower, upper)])
        {
            Successor = new QuadraticSearch(attempt + 1, context.State.Iteration),
            Continues = attempt + 1 < Attempts,
        };
    }

    /// <summary>
    /// The minimiser on the mesh. If rounding breaks a modelled constraint, the one that leaves room for it.
    /// </summary>
    private static Point Inside(
        StepContext context,
        LocalChart chart,
        QuadraticFit fit,
        double[] minimizer,
        double[] lower,
        double[] upper
    )
    {
        Point nearest = context.Mesh.Project(chart.ToPoint(minimizer), chart.Origin);
        if (CheapMinimizer.Merit(fit.Values(chart.ToCoordinates(nearest))).Violation == 0)
            return nearest;

        double[] steps = chart.Sizes(context.Mesh.Size);
        double[] margins = Array.ConvertAll(
            fit.Gradients(minimizer),
            g => Vec.Of(g.Length, k => g[k] * steps[k]).Norm() / 2
        );
        margins[0] = 0;
        return chart.ToPoint(
            Sqp.Minimize(u => fit.Values(u).Plus(margins), u => fit.Gradients(u), minimizer, lower, upper)
        );
    }
}
