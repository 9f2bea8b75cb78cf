namespace SurrogateMads;

/// <summary>Mesh Adaptive Direct Search as pure functions of a <see cref="State"/>. None calls the blackbox.</summary>
/// <remarks>
/// Step by hand with <see cref="Search"/>, <see cref="Poll"/> and <see cref="Update"/>, or let <see cref="Ask"/> and
/// <see cref="Tell"/> sequence them. A state that has stopped proposes nothing.
/// </remarks>
public static class Mads
{
    /// <summary>The state before any evaluation. It holds the problem's known evaluations.</summary>
    /// <exception cref="ArgumentException">
    /// The stopping criteria or the strategy do not fit the problem, as when it needs a surrogate.
    /// </exception>
    public static State Start(Problem problem, Strategy strategy, long seed = 0, Stopping? stopping = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(strategy);
        return StartStep.Start(problem, strategy, stopping ?? new(), seed);
    }

    /// <summary>
    /// The candidates of the next search that has any; none once this iteration's searches have finished. Until a
    /// point has been evaluated, the start points.
    /// </summary>
    public static Proposal Search(State state) =>
        state.Allowance <= 0 ? new(state, [])
        : state.Episode is not null ? CampaignStep.Propose(state, Search)
        : state.Round.IsStart ? StartStep.Propose(state)
        : SearchStep.Propose(state);

    /// <summary>
    /// The poll's candidates, most promising first. Until a point has been evaluated, the start points.
    /// </summary>
    public static Proposal Poll(State state) =>
        state.Allowance <= 0 ? new(state, [])
        : state.Episode is not null ? CampaignStep.Propose(state, Poll)
        : state.Round.IsStart ? StartStep.Propose(state)
        : PollStep.Propose(state);

    /// <summary>
    /// Records evaluations, in any order, asked for or not. A success, or the last failure of a poll, ends the
    /// iteration: the barrier and the mesh are updated, and the candidates not yet handed out are withdrawn.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A point has the wrong number of coordinates, or one that is not finite.
    /// </exception>
    public static State Update(State state, params IEnumerable<Evaluation> evaluations)
    {
        foreach (Evaluation evaluation in evaluations)
            state =
                state.Problem.ShapeObjection(evaluation.X) is { } cause
                    ? throw new ArgumentException($"An evaluated point {cause}.")
                : state.Episode is null ? UpdateStep.Tell(state, evaluation)
                : CampaignStep.Tell(state, evaluation);
        return UpdateStep.Advance(state);
    }

    /// <summary>
    /// Up to <paramref name="count"/> new points, which become pending. There are none only when the state has stopped,
    /// or when it must first be told a pending result.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is not positive.</exception>
    public static Proposal Ask(State state, int count = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        int earlier = state.Pending.Length;
        while (state.Pending.Length - earlier < count && state.Allowance > 0)
        {
            // The mesh changes between iterations, and the points of one answer share the returned state's mesh.
            state = state.Episode is null
                ? Refill(state, mayIterate: state.Pending.Length == earlier)
                : CampaignStep.Refill(state);
            if (state.Allowance <= 0 || state.Round.Queue is not [var (next, _), ..])
                break;
            state = state with
            {
                Pending = state.Pending.Add(next),
                Round = state.Round with { Queue = state.Round.Queue.RemoveAt(0) },
            };
        }

        return new(state, state.Pending[earlier..]);
    }

    /// <summary>The counterpart of <see cref="Ask"/>: the same as <see cref="Update"/>.</summary>
    /// <exception cref="ArgumentException">
    /// A point has the wrong number of coordinates, or one that is not finite.
    /// </exception>
    public static State Tell(State state, params IEnumerable<Evaluation> evaluations) => Update(state, evaluations);

    /// <summary>
    /// Ends the run for a reason of the caller's, such as time. A state that has stopped keeps its own reason.
    /// </summary>
    public static State Stop(State state, StopReason reason) => state with { StopReason = state.StopReason ?? reason };

    /// <summary>Steps until a candidate is queued, or until only a pending result can lead further.</summary>
    private static State Refill(State state, bool mayIterate)
    {
        // Poll points that only keep workers busy give way to a search that can go on, and then to its spares.
        if (state is { Pending.IsEmpty: false, Round: { IsStart: false, Gain: not Gain.Dominating } }
            && state.Round.Queue.TrueForAll(queued => queued.Candidate.Origin == Origins.Poll))
        {
            (state, var found) = Search(state);
            state = found.IsEmpty ? Spares.Offer(state) : state;
        }

        while (state.Round.Queue.IsEmpty && state.Allowance > 0)
        {
            int iteration = state.Iteration;
            bool wasStart = state.Round.IsStart;
            if (state.Round.Gain != Gain.Dominating)
                state = Search(state).State;
            if (state.Round is { Queue.IsEmpty: true, Gain: not Gain.Dominating, IsStart: false })
                state = Poll(state).State;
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
}
