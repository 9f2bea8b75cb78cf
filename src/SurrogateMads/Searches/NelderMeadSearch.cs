namespace SurrogateMads;

/// <summary>See <see cref="Searches.NelderMead"/>. The coefficients follow the dimension (Gao and Han, 2012).</summary>
/// <remarks>
/// Feasible vertices rank by objective, ahead of infeasible ones by violation, and failures come last.
/// </remarks>
/// <param name="Groups">The most iterations in a turn, in multiples of n + 1.</param>
internal sealed record NelderMeadSearch(int Groups) : Part("nelder-mead"), ISearch
{
    public Suggestion Suggest(StepContext context)
    {
        Trial best = context.State.Barrier.Closest!;
        LocalChart chart = context.FrameChart(best);
        var corners = Enumerable
            .Range(0, chart.Dimension)
            .Select(k =>
                chart.ToPoint(Vec.Unit(chart.Dimension, k, chart.Upper[k] >= Math.Min(1, -chart.Lower[k]) ? 1 : -1))
            );
        var plan = Plan.Evaluate(best, corners)
            .Then(trials => Iterate(chart, [best, .. trials.OfType<Trial>()], 0, Groups * (chart.Dimension + 1L)));
        return plan.Begin(Name, context);
    }

    /// <summary>
    /// It ends where the method would shrink, which the poll does instead, after many steps without a new best, or when
    /// none is left.
    /// </summary>
    private Plan<ISearch> Iterate(LocalChart chart, Trial[] vertices, int idle, long left)
    {
        Trial[] simplex = [.. vertices.OrderBy(vertex => vertex.Rank)];
        if (simplex.Length < 2 || idle > 3 * simplex.Length || left == 0)
            return this;

        int n = Math.Max(2, simplex.Length - 1);
        double[][] kept = Array.ConvertAll(simplex[..^1], vertex => chart.ToCoordinates(vertex.X));
        double[] centroid = kept.Combine(Vec.Filled(kept.Length, 1.0 / kept.Length));
        double[] away = centroid.Minus(chart.ToCoordinates(simplex[^1].X));
        double expansion = 1 + 2.0 / n,
            contraction = 0.75 - 0.5 / n;

        return Try(1)
            .Then(reflected =>
                IsBetter(reflected, simplex[0])
                    ? Try(expansion).Then(expanded => Accept(IsBetter(expanded, reflected!) ? expanded : reflected))
                : IsBetter(reflected, simplex[^2]) ? Accept(reflected)
                : IsBetter(reflected, simplex[^1])
                    ? Try(contraction).Then(outer => Accept(IsBetter(outer, reflected!) ? outer : reflected))
                : Try(-contraction).Then(inner => IsBetter(inner, simplex[^1]) ? Accept(inner) : this)
            );

        Plan<Trial?> Try(double multiple) => Plan.Evaluate(simplex[0], chart.ToPoint(centroid.Plus(away, multiple)));

        Plan<ISearch> Accept(Trial? vertex) =>
            simplex.Contains(vertex)
                ? this
                : Iterate(chart, [.. simplex[..^1], vertex!], IsBetter(vertex, simplex[0]) ? 0 : idle + 1, left - 1);
    }

    private static bool IsBetter(Trial? trial, Trial than) => trial?.IsBetterThan(than) == true;
}
