namespace SurrogateMads;

/// <summary>Runs the strategy's searches in turn.</summary>
internal static class SearchStep
{
    /// <summary>
    /// The candidates of the first search that has new ones; none if every search has finished or is waiting.
    /// </summary>
    public static Proposal Propose(State state)
    {
        for (int position = 0; position < state.Searches.Length; position++)
        {
            while (IsReady(state, position))
            {
                var proposal = Call(state, position);
                if (!proposal.Candidates.IsEmpty)
                    return proposal;
                state = proposal.State;
            }
        }

        return new(state, []);
    }

    private static bool IsReady(State state, int position) =>
        state.Problem.Free.Length > 0
        && state.Allowance > 0
        && !state.Round.FinishedSearches.Contains(position)
        && !state.Awaited[position].Any(state.IsOutstanding);

    private static Proposal Call(State state, int position)
    {
        var context = new StepContext(state);
        ISearch search = state.Searches[position];
        Suggestion suggestion =
            search.Suggest(context)
            ?? throw new InvalidOperationException($"The search '{search.Name}' gave null. Use Suggestion.None.");
        Trial anchor = suggestion.Anchor ?? context.Centre;
        if (state.History.Find(anchor.X) is null)
            throw new InvalidOperationException(
                $"The search '{search.Name}' gave an anchor that this run has not evaluated: {anchor.X}."
            );

        var candidates = Gate.Admit(state, suggestion.Points, suggestion.Origin ?? search.Name, anchor.X);
        Round round = state.Round with { SearchCalls = state.Round.SearchCalls + 1 };
        bool continues = suggestion.Continues && round.SearchCalls < 50 * (context.Dimension + 1);
        state = context.Close() with
        {
            Searches = state.Searches.SetItem(position, suggestion.Successor ?? search),
            Awaited = state.Awaited.SetItem(
                position,
                [.. candidates.Select(c => c.X), .. suggestion.Points.Where(state.IsOutstanding)]
            ),
            Spares = suggestion.Spares is { } spares ? spares with { Origin = suggestion.Origin ?? search.Name } : null,
            Round = continues ? round : round with { FinishedSearches = round.FinishedSearches.Add(position) },
        };

        // The points go ahead of any poll that was queued to keep workers busy.
        return Gate.Offer(state, candidates, suggestion.IsOpportunistic, isUrgent: state.Round.Poll is not null);
    }
}
