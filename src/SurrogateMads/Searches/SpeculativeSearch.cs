namespace SurrogateMads;

/// <summary>See <see cref="Searches.Speculative"/>.</summary>
internal sealed record SpeculativeSearch() : Part("speculative"), ISearch
{
    public Suggestion Suggest(StepContext context)
    {
        if (context.State.LastSuccess is not { } move || move.Iteration != context.State.Iteration - 1)
            return Suggestion.None;
        LocalChart chart = context.FrameChart(move.To);
        return new([chart.ToPoint(chart.ToCoordinates(move.From.X).Times(-2))]) { Anchor = move.To };
    }
}
