namespace SurrogateMads;

/// <summary>
/// The steps of a state that has a campaign. They pass candidates up from the episode, and results down to it.
/// </summary>
/// <param name="Episode">The stage that the campaign has reached.</param>
/// <param name="FirstFrame">The first frame sizes of the whole run, which an episode's mesh may not show.</param>
internal sealed record CampaignStepper(Episode Episode, Point FirstFrame) : Stepper
{
    /// <summary>This many episodes in a row without a new point mean that none is left.</summary>
    private const int Patience = 50;

    public override Mesh? Mesh => Episode.Inner?.Mesh;

    public override Estimate? Estimate => Latest;

    public override ImmutableList<Trial> Front => Undominated;

    private Estimate? Latest { get; init; }

    private ImmutableList<Trial> Undominated { get; init; } = [];

    /// <summary>The episodes begun since the last evaluation.</summary>
    private int IdleEpisodes { get; init; }

    public static CampaignStepper Of(State state) => (CampaignStepper)state.Stepper;

    public override Proposal Search(State state) => Propose(state, Mads.Search);

    public override Proposal Poll(State state) => Propose(state, Mads.Poll);

    // There are no iterations to judge, and a noisy problem's incumbent is its estimate.
    public override State Judge(State state, Trial trial) =>
        state with
        {
            Barrier = state.Estimate is null ? state.Barrier.Insert(trial) : state.Barrier,
            Stepper = Of(state) with
            {
                Undominated = state.Problem.HasSeveralObjectives ? Pareto.Insert(state.Stepper.Front, trial) : [],
            },
        };

    /// <summary>One step of the episode's own run, whose candidates are queued here too.</summary>
    private Proposal Propose(State state, Func<State, Proposal> step)
    {
        state = Advance(state);
        if (state.Round.Queue is [_, ..] queue && queue[0].Candidate.Origin == Origins.Replicate)
            return new(state, [.. queue.Select(q => q.Candidate).Take(state.Allowance)]);
        if (state.Allowance <= 0 || Of(state).Episode is not { IsOver: false, Inner: { } inner })
            return new(state, []);

        var (stepped, candidates) = step(Lent(state, inner));
        var known = candidates.Select(c => state.History.Find(c.X)?.Evaluation).OfType<Evaluation>().ToArray();
        state = Returned(state, known.Length > 0 ? Mads.Update(stepped, known) : stepped);
        return new(state, [.. candidates.Where(c => IsNew(state, c.X))]);
    }

    public override State Refill(State state, bool mayIterate)
    {
        while (
            (state = Advance(state)) is { Allowance: > 0, Round.Queue.IsEmpty: true }
            && Of(state).Episode is { IsOver: false, Inner: { } inner }
        )
        {
            var (asked, candidates) = Mads.Ask(Lent(state, inner));
            state = Returned(state, asked);
            if (candidates is [var next] && IsNew(state, next.X))
                return Gate.Offer(state, [next], isDroppable: false).State;
            if (candidates.IsEmpty && asked.StopReason is null)
                break;
        }

        return state;
    }

    public override State Tell(State state, Evaluation evaluation)
    {
        State? inner = Episode.Inner;
        inner = inner?.Problem.Allows(evaluation.X) == true ? Mads.Update(Lent(state, inner), evaluation) : null;
        state = UpdateStep.Record(
            state with
            {
                Stepper = this with { IdleEpisodes = 0 },
            },
            evaluation,
            inner?.History[^1].Origin
        );
        if (Episode.Campaign.Estimated(state) is { } estimate)
            state = state with
            {
                Stepper = Of(state) with { Latest = estimate },
                Barrier = new ProgressiveBarrier().Insert(estimate.Mean),
            };
        return inner is null ? state : Returned(state, inner);
    }

    /// <summary>Catches the episode up with what is known, and begins the next if it is over.</summary>
    public override State Advance(State state)
    {
        while (
            (state = Checked(CaughtUp(state))) is { StopReason: null, Round.Queue.IsEmpty: true }
            && Of(state) is { Episode: { IsOver: true } ended, IdleEpisodes: var idle }
        )
        {
            StopReason? noStart =
                state.History.Count == 0 && ended.Inner?.StopReason is { Kind: StopKind.NoWorkingPoint } reason
                    ? reason
                    : null;
            if (idle > Patience || (noStart is not null && ended.Campaign.SpansTheDomain))
                return state.Pending.IsEmpty ? state with { StopReason = noStart ?? StopCriteria.NothingLeft } : state;
            var context = new StepContext(state);
            if (ended.Campaign.Next(state, ended.Inner, context.Random) is not { } next)
                break;

            state = context.Close() with
            {
                Stepper = Of(state) with { Episode = next, IdleEpisodes = idle + 1 },
                StopReason = next.Stop,
                Iteration = state.Iteration + 1,
            };
            state = Gate.Offer(
                state,
                [.. next.Replicates.Select(x => new Candidate(x, Origins.Replicate, x))],
                isDroppable: false
            ).State;
        }

        return state;
    }

    private static State Checked(State state) =>
        state.StopReason is null && (StopCriteria.Reached(state) ?? StopCriteria.Stalled(state)) is { } reason
            ? state with
            {
                StopReason = reason,
            }
            : state;

    /// <summary>An episode may wait for a point that another episode has had evaluated.</summary>
    private static State CaughtUp(State state) =>
        Of(state).Episode.Inner is { } inner
        && inner.Pending.Select(c => state.History.Find(c.X)?.Evaluation).OfType<Evaluation>().ToArray()
            is [_, ..] known
            ? Returned(state, Mads.Update(Lent(state, inner), known))
            : state;

    private static bool IsNew(State state, Point x) => state.History.Find(x) is null && !state.IsOutstanding(x);

    /// <summary>The inner run with the outer one's surrogate, its cache, and what is left of the budget.</summary>
    private static State Lent(State outer, State inner)
    {
        inner = inner with
        {
            Account = inner.Account with { SurrogateCalls = outer.SurrogateHistory },
            Problem = inner.Problem.WithSurrogate(outer.Problem.Surrogate),
        };
        int? budget = outer.Stopping.MaxEvaluations is null
            ? null
            : inner.Spent + inner.Pending.Length + Math.Max(outer.Allowance, 1);
        return inner with
        {
            Stopping = inner.Stopping with { MaxEvaluations = budget, MaxAllEvaluations = int.MaxValue },
        };
    }

    private static State Returned(State outer, State inner) =>
        outer with
        {
            Stepper = Of(outer) with { Episode = Of(outer).Episode with { Inner = inner } },
            Account = outer.Account with { SurrogateCalls = inner.SurrogateHistory },
        };
}
