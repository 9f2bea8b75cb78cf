namespace SurrogateMads;

/// <summary>See <see cref="Searches.Speculative"/>.</summary>
internal sealed record SpeculativeSearch() : Part("speculative"), ISearch
{
    public Suggestion Suggest(StepContext context)
    {
        if (context.State.LastSuccess is not { } move || move.Iteration != context.State.Iteration - 1)
            return Suggestion.None;
        double[] to = move.To.X.ToArray();
        return new([Point.Of(to.Plus(to.Minus(move.From.X.ToArray()), 2))]) { Anchor = move.To };
    }
}
