namespace SurrogateMads;

/// <summary>See <see cref="Searches.LatinHypercube"/>.</summary>
internal sealed record LatinHypercubeSearch(int First, int Later) : ISearch
{
    public string Name => "latin-hypercube";

    public Suggestion Suggest(StepContext context)
    {
        bool isFirst = context.State.Iteration == 0;
        Chart chart = context.FirstFrameChart(context.Centre);
        var (lower, upper) = SearchBox.Around(chart, 10);
        double[][] design = LatinHypercube.Sample(isFirst ? First : Later, lower, upper, context.Random);
        return new([.. design.Select(chart.ToPoint)]) { IsOpportunistic = !isFirst };
    }
}

/// <summary>See <see cref="Searches.InitialDesign"/>.</summary>
internal sealed record InitialDesignSearch : ISearch
{
    public string Name => "latin-hypercube";

    public Suggestion Suggest(StepContext context) =>
        context.State.Iteration == 0 && context.State.History.Count <= context.Dimension
            ? new LatinHypercubeSearch(2 * (context.Dimension + 1), 0).Suggest(context)
            : Suggestion.None;
}
