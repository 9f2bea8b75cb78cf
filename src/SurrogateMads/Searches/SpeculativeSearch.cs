namespace SurrogateMads;

/// <summary>See <see cref="Searches.Speculative"/>.</summary>
internal sealed record SpeculativeSearch : ISearch
{
    public string Name => "speculative";

    public Suggestion Suggest(StepContext context)
    {
        if (context.State.LastSuccess is not { } move || move.Iteration != context.State.Iteration - 1)
            return Suggestion.None;
        double[] to = move.To.X.ToArray();
        return new([Point.Own(to.Plus(to.Minus(move.From.X.ToArray()), 2))]) { Anchor = move.To };
    }
}
