namespace SurrogateMads;

/// <summary>See <see cref="Searches.Portfolio"/>.</summary>
/// <param name="Members">The searches, each with its memory; the local ones come first.</param>
/// <param name="LocalCount">How many are local.</param>
/// <param name="Debts">The evaluations that each has spent since it last gained.</param>
internal sealed record PortfolioSearch(ImmutableArray<ISearch> Members, int LocalCount, ImmutableArray<double> Debts)
    : ISearch
{
    public string Name => "portfolio";

    /// <summary>The member whose turn is under way, or null.</summary>
    private int? Active { get; init; }

    /// <summary>Whether a member has found the best point to be a smooth local minimum.</summary>
    private bool IsSettled { get; init; }

    /// <summary>The best trial when a gain was last counted.</summary>
    private Trial? Mark { get; init; }

    /// <summary>The first feasible objective, from which the run's whole progress is measured.</summary>
    private double? Baseline { get; init; }

    public static PortfolioSearch Of(ImmutableArray<ISearch> local, ImmutableArray<ISearch> global) =>
        local.IsEmpty && global.IsEmpty
            ? throw new ArgumentException("A portfolio needs at least one search.")
            : new([.. local, .. global], local.Length, [.. new double[local.Length + global.Length]]);

    public Suggestion Suggest(StepContext context)
    {
        PortfolioSearch current = Crediting(context.State.Barrier.Closest!);
        IEnumerable<int> turns = Active is { } active
            ? [active]
            : Enumerable
                .Range(0, Members.Length)
                .OrderBy(k => current.Debts[k] + current.Handicap(k) * (context.Dimension + 1));

        // A member with nothing to propose passes its turn to the next.
        foreach (int turn in turns)
        {
            double spent = context.SurrogateSpend;
            Suggestion suggestion = Members[turn].Suggest(context);
            current = current.After(turn, suggestion, suggestion.Points.Length + context.SurrogateSpend - spent);
            if (suggestion.Continues || !suggestion.Points.IsEmpty)
                return suggestion with { Origin = suggestion.Origin ?? Members[turn].Name, Successor = current };
        }

        // At a smooth local minimum a poll seldom gains, so the next turn follows at once, unless polls end the run.
        return Suggestion.None with
        {
            Successor = current,
            Continues =
                Active is not null
                && current.IsSettled
                && context.State.Stopping
                    is { MaxEvaluations: not null, MaxIterations: null, MinFrameSize: null, MinMeshSize: null },
        };
    }

    private PortfolioSearch After(int turn, Suggestion suggestion, double cost) =>
        this with
        {
            Members = Members.SetItem(turn, suggestion.Successor ?? Members[turn]),
            Debts = Debts.SetItem(turn, Debts[turn] + Math.Max(1, cost)),
            Active = suggestion.Continues ? turn : null,
            IsSettled = IsSettled || suggestion.Settles,
        };

    /// <summary>
    /// In groups of n + 1 evaluations: local searches wait at a minimum, the later ones longer, and global ones
    /// elsewhere.
    /// </summary>
    private double Handicap(int member) =>
        member >= LocalCount ? (IsSettled ? 0 : 4) : (IsSettled ? 20 : 0) + Math.Max(member, 3 * (member - 2));

    /// <summary>
    /// A gain clears the debt of the member that made it, and lightens the others', since the ground has changed.
    /// </summary>
    private PortfolioSearch Crediting(Trial best)
    {
        if (Mark is not null && !IsGain(Mark, best))
            return this;
        return this with
        {
            Mark = best,
            IsSettled = false,
            Baseline = Baseline ?? (best.IsFeasible ? best.Objective : null),
            Debts = [.. Debts.Select((debt, k) => k == Active || (IsSettled && k < LocalCount) ? 0 : 0.5 * debt)],
        };
    }

    private bool IsGain(Trial mark, Trial best) =>
        mark.IsFeasible
            ? mark.Objective - best.Objective > 1e-3 * (Baseline - best.Objective)
            : best.Violation < 0.9 * mark.Violation || best.ExtremeViolation < 0.9 * mark.ExtremeViolation;
}
