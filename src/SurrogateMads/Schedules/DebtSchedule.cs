namespace SurrogateMads;

/// <summary>
/// Gives the turn to the member with the least debt: what it has spent since it last gained, over its weight, plus its
/// handicap. A turn lasts for as long as the member continues, and only a guest interrupts it. Immutable.
/// </summary>
public sealed record DebtSchedule() : Part("least debt"), ISchedule
{
    /// <summary>
    /// The share of the run's progress that counts as a gain. Less would let a crawling member keep the turn.
    /// </summary>
    public double LeastGain { get; init; } = 1e-3;

    /// <summary>While no point is feasible, a gain leaves less than this share of the violation.</summary>
    public double MostViolation { get; init; } = 0.9;

    /// <summary>What a gain leaves of the others' debts: the ground has changed, so their failures say less.</summary>
    public double Forgiveness { get; init; } = 0.5;

    /// <summary>
    /// The global members' handicap while the best point may still be improved nearby, which is cheaper.
    /// </summary>
    public double GlobalWait { get; init; } = 4;

    /// <summary>
    /// The local members' handicap at a smooth local minimum. It is finite, since that finding may be wrong.
    /// </summary>
    public double LocalWait { get; init; } = 20;

    /// <inheritdoc/>
    public bool DefersPoll { get; private init; }

    private ImmutableDictionary<int, double> Debts { get; init; } = [];

    /// <summary>Each guest's last round.</summary>
    private ImmutableDictionary<int, Visit> Visits { get; init; } = [];

    /// <summary>The member whose turn is under way, or null.</summary>
    private int? Active { get; init; }

    /// <summary>Whether a member has found the best point to be a smooth local minimum.</summary>
    private bool IsSettled { get; init; }

    /// <summary>The best trial when a gain was last counted.</summary>
    private Trial? Mark { get; init; }

    /// <summary>The first feasible objective, from which the run's whole progress is measured.</summary>
    private double? Baseline { get; init; }

    /// <inheritdoc/>
    public IEnumerable<int> Turns(ImmutableArray<PortfolioMember> members, State state)
    {
        (DebtSchedule now, int group) = (Credited(members, state), state.Problem.Free.Length + 1);
        var isGuest = Enumerable.Range(0, members.Length).ToLookup(k => members[k].Role == SearchRole.Guest);
        var hosts = Active is { } active
            ? [active]
            : isGuest[false].OrderBy(k => now.Debt(k, members) + now.Handicap(members[k]) * group).ToArray();

        // When every other member passes, nothing is kept waiting.
        return isGuest[true]
            .Where(k => now.IsDue(k, members, state, group))
            .Concat(hosts)
            .Union(Active is null ? isGuest[true] : []);
    }

    /// <inheritdoc/>
    public ISchedule After(
        ImmutableArray<PortfolioMember> members,
        State state,
        int position,
        Suggestion suggestion,
        double cost
    )
    {
        DebtSchedule now = Credited(members, state);
        now = now with { IsSettled = now.IsSettled || suggestion.Settles };
        if (members[position].Role == SearchRole.Guest)
            return now.Visited(position, members, state, suggestion, cost);

        // At a smooth local minimum a poll seldom gains, so the next turn follows at once, unless polls end the run.
        bool hasClosed = Active is not null && suggestion is { Continues: false, Points.IsEmpty: true };
        return now with
        {
            Debts = now.Charged(position, Math.Max(1, cost)),
            Active = suggestion.Continues ? position : null,
            DefersPoll =
                hasClosed
                && now.IsSettled
                && state.Stopping
                    is { MaxEvaluations: not null, MaxIterations: null, MinFrameSize: null, MinMeshSize: null },
        };
    }

    private DebtSchedule Visited(
        int k,
        ImmutableArray<PortfolioMember> members,
        State state,
        Suggestion suggestion,
        double cost
    )
    {
        // The end of a turn costs nothing, so that a gain in its last round still earns the next.
        bool isClosing = Visits.GetValueOrDefault(k)?.Continues == true;
        var visit = new Visit(
            suggestion.Origin ?? members[k].Search.Name,
            state.Evaluations + suggestion.Points.Length,
            suggestion.Continues
        );
        return this with
        {
            Debts = Charged(k, isClosing ? cost : Math.Max(1, cost)),
            Visits = Visits.SetItem(k, visit),
            DefersPoll = Active is not null || (cost > 0 && members.Any(member => member.Role != SearchRole.Guest)),
        };
    }

    private ImmutableDictionary<int, double> Charged(int k, double cost) =>
        Debts.SetItem(k, Debts.GetValueOrDefault(k) + cost);

    private double Debt(int k, ImmutableArray<PortfolioMember> members) =>
        Debts.GetValueOrDefault(k) / members[k].Weight;

    private double Handicap(PortfolioMember member) =>
        member.Handicap
        + (member.Role, IsSettled) switch
        {
            (SearchRole.Global, false) => GlobalWait,
            (SearchRole.Local, true) => LocalWait,
            _ => 0,
        };

    /// <summary>
    /// A guest that gains, or is in mid-turn, has every other round. Otherwise it waits for a group and its debt, so
    /// that a useless one costs about the square root of the run's length.
    /// </summary>
    private bool IsDue(int k, ImmutableArray<PortfolioMember> members, State state, int group)
    {
        Visit? last = Visits.GetValueOrDefault(k);
        bool isLeading = last is not null && (last.Continues || Debts[k] == 0);
        double wait = isLeading
            ? 1
            : (group + Debts.GetValueOrDefault(k)) / members[k].Weight + members[k].Handicap * group;
        return state.Evaluations >= (last?.End ?? 0) + wait;
    }

    /// <summary>A gain clears the debt of the member that made it, and lightens the others'.</summary>
    private DebtSchedule Credited(ImmutableArray<PortfolioMember> members, State state)
    {
        Trial best = state.Barrier.Closest!;
        if (Mark is not null && !IsGain(Mark, best))
            return this;
        return this with
        {
            Mark = best,
            IsSettled = false,
            Baseline = Baseline ?? (best.IsFeasible ? best.Objective : null),
            Debts = Debts.ToImmutableDictionary(
                debt => debt.Key,
                debt => IsCleared(debt.Key) ? 0 : Forgiveness * debt.Value
            ),
        };

        bool IsCleared(int k) =>
            k == Active
            || Visits.GetValueOrDefault(k)?.Origin == best.Origin
            || (IsSettled && members[k].Role == SearchRole.Local);
    }

    private bool IsGain(Trial mark, Trial best) =>
        mark.IsFeasible
            ? mark.Objective - best.Objective > LeastGain * (Baseline - best.Objective)
            : best.Violation < MostViolation * mark.Violation
                || best.ExtremeViolation < MostViolation * mark.ExtremeViolation;

    /// <summary>The origin of a guest's points, the count of evaluations after them, and whether it has more.</summary>
    private sealed record Visit(string Origin, int End, bool Continues);
}
