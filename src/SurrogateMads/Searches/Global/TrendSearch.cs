namespace SurrogateMads;

/// <summary>See <see cref="Searches.Trend"/>.</summary>
internal sealed record TrendSearch(Descents Descents) : Part("trend"), ISearch
{
    /// <summary>In first frames: the least distance between samples, and from a place that has been visited.</summary>
    private const double SampleGap = 0.5,
        NewPlace = 0.3;

    private const int MostSamples = 150;

    /// <summary>The most scatter around the trend, as a share of the scatter around the mean.</summary>
    private const double MostScatter = 0.85;

    public Suggestion Suggest(StepContext context)
    {
        if (context.State.Barrier.Feasible is not { } best || best.FiniteResponses() is not { } nearby)
            return Suggestion.None;

        // Descents leave clusters, which would outweigh the rest.
        LocalChart chart = context.FirstFrameChart(best);
        var known = context
            .State.Neighbours(best, chart, most: 0)
            .Where(near => near.Trial.IsFeasible && context.Problem.MeasurementsOf(near.Trial, nearby) is not null)
            .ToArray();
        int least = 2 * (2 * chart.Dimension + 1);
        if (least > Math.Min(known.Length, MostSamples))
            return Suggestion.None;
        int[] spread = [.. Spreading.FarthestFirst([.. known.Select(near => near.U)], SampleGap).Take(MostSamples)];
        double[] heights = Array.ConvertAll(spread, k => known[k].Trial.Objective - best.Objective);
        Descents descents = Descents.Visiting(best);
        if (
            spread.Length < least
            || Bottom(Array.ConvertAll(spread, k => known[k].U), heights) is not { } bottom
            || descents.Visited.Exists(trial => chart.ToCoordinates(trial.X).Minus(bottom).MaxNorm() < NewPlace)
        )
            return Suggestion.None;

        var plan = Plan.Evaluate(best, chart.ToPoint(bottom))
            .Then(start =>
                start?.FiniteResponses() is not null && start.Objective - best.Objective < heights.Average()
                    ? descents.From(start, later => new TrendSearch(later))
                    : Suggestion.None with
                    {
                        Successor = new TrendSearch(descents.Visiting(start ?? best)),
                    }
            );
        return plan.Begin(Name, context);
    }

    /// <summary>
    /// The minimiser, among the samples, of the least-squares a + Σ (bᵢuᵢ + cᵢuᵢ²). Null unless that is convex and
    /// fits.
    /// </summary>
    private static double[]? Bottom(double[][] points, double[] heights)
    {
        double[] ones = Vec.Filled(points.Length, 1);
        double[][] linear = points.Transposed(),
            squares = Array.ConvertAll(linear, column => Array.ConvertAll(column, u => u * u));
        if (Orthogonalization.Of([.. squares, .. linear, ones], 1e-8) is not { } span)
            return null;
        double scatter = span.Split(heights).Outside.Norm() / Math.Sqrt(points.Length - span.Rank),
            aroundMean = heights.Plus(ones, -heights.Average()).Norm() / Math.Sqrt(points.Length - 1);
        int n = linear.Length;
        double[] terms = span.LeastSquares(heights);
        return scatter < MostScatter * aroundMean && terms[..n].Min() > 0
            ? Vec.Of(n, i => Math.Clamp(-terms[n + i] / (2 * terms[i]), linear[i].Min(), linear[i].Max()))
            : null;
    }
}
