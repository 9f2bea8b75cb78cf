namespace SurrogateMads;

/// <summary>See <see cref="Searches.LatinHypercube"/>.</summary>
internal sealed record LatinHypercubeSearch(int First, int Later) : Part("latin-hypercube"), ISearch
{
    public Suggestion Suggest(StepContext context)
    {
        bool isFirst = context.State.Iteration == 0;
        LocalChart chart = context.FirstFrameChart(context.Centre);
        var (lower, upper) = chart.Domain(10);
        double[][] design = LatinHypercube.Sample(isFirst ? First : Later, lower, upper, context.Random);
        return new([.. design.Select(chart.ToPoint)]) { IsOpportunistic = !isFirst };
    }
}

/// <summary>See <see cref="Searches.InitialDesign"/>.</summary>
internal sealed record InitialDesignSearch() : Part("latin-hypercube"), ISearch
{
    public Suggestion Suggest(StepContext context) =>
        context.State.Iteration == 0 && context.State.History.Count <= context.Dimension
            ? new LatinHypercubeSearch(2 * (context.Dimension + 1), 0).Suggest(context) with { IsFirstDesign = true }
            : Suggestion.None;
}
