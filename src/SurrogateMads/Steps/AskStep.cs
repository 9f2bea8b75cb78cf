namespace SurrogateMads;

/// <summary>
/// Sequences search, poll and update for a caller who only asks for points, and may have some pending.
/// </summary>
internal static class AskStep
{
    public static State Refill(State state, bool mayIterate)
    {
        // Poll points that only keep workers busy give way to a search that can go on, and then to its spares.
        if (
            state is { Pending.IsEmpty: false, Round: { IsStart: false, Gain: not Gain.Dominating } }
            && state.Round.Queue.TrueForAll(queued => queued.Candidate.Origin == Origins.Poll)
        )
        {
            (state, var found) = SearchStep.Propose(state);
            state = found.IsEmpty ? WithSpare(state) : state;
        }

        while (state.Round.Queue.IsEmpty && state.Allowance > 0)
        {
            (int iteration, bool wasStart) = (state.Iteration, state.Round.IsStart);
            if (state.Round.Gain != Gain.Dominating)
                state = state.Stepper.Search(state).State;
            if (state is { Allowance: > 0, Round: { Queue.IsEmpty: true, Gain: not Gain.Dominating, IsStart: false } })
                state = PollStep.Propose(state).State;
            if (!state.Round.Queue.IsEmpty || !mayIterate)
                break;

            // While results are pending, a poll with no new point says nothing about the frame.
            if (state.Round.Gain != Gain.Dominating && !state.Pending.IsEmpty)
                break;
            state = UpdateStep.Advance(state);
            if (state.Iteration == iteration && state.Round.IsStart == wasStart)
                break;
        }

        return state;
    }

    /// <summary>The state with the next new spare at the head of its queue, if there is one.</summary>
    private static State WithSpare(State state)
    {
        while (
            state.Roster.Spares is { } spares
            && new StepContext(state) is var context
            && spares.Next(context, spares.Taken) is { } x
        )
        {
            var admitted = Gate.Admit(state = context.Close(), [x], spares.Origin, spares.Anchor);
            state = state with { Roster = state.Roster with { Spares = spares with { Taken = spares.Taken + 1 } } };
            if (admitted.Count > 0)
                return Gate.Offer(state, admitted, isDroppable: true, isUrgent: true).State;
        }

        return state;
    }
}
