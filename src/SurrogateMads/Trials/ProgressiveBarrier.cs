namespace SurrogateMads;

/// <summary>What an iteration achieved, in the terms of Audet and Dennis (2009).</summary>
internal enum Gain
{
    None,

    /// <summary>A smaller violation at the price of a worse objective.</summary>
    Improving,

    /// <summary>A point that is better than an incumbent, and worse in nothing.</summary>
    Dominating,
}

/// <summary>The incumbents, and the threshold above which a violation is rejected (Audet and Dennis, 2009).</summary>
/// <remarks>Immutable, and safe to share between threads.</remarks>
public sealed record ProgressiveBarrier
{
    internal ProgressiveBarrier() { }

    /// <summary>The best feasible trial, or null.</summary>
    public Trial? Feasible { get; private init; }

    /// <summary>Of the infeasible trials within the threshold, the one with the least objective; or null.</summary>
    public Trial? Infeasible => Undominated.IsEmpty ? null : Undominated[^1];

    /// <summary>
    /// The infeasible trials within the threshold that no other dominates, by rising violation and falling objective.
    /// </summary>
    public ImmutableArray<Trial> Undominated { get; private init; } = [];

    /// <summary>The threshold h_max. It never rises.</summary>
    public double Threshold { get; private init; } = double.PositiveInfinity;

    /// <summary>The best feasible trial, else the least infeasible one; null until an evaluation succeeds.</summary>
    public Trial? Closest { get; private init; }

    /// <summary>
    /// Whether every trial so far violates an extreme-barrier constraint, so that the run seeks one that does not.
    /// </summary>
    public bool IsInFirstPhase => Closest?.ExtremeViolation > 0;

    /// <summary>
    /// The main poll centre: the feasible incumbent, else the infeasible one, else the first phase's.
    /// </summary>
    internal Trial? Centre => Feasible ?? Infeasible ?? Closest;

    /// <summary>The infeasible incumbent, when it promises a better objective than the feasible one.</summary>
    internal Trial? SecondCentre => Infeasible?.Objective < Feasible?.Objective ? Infeasible : null;

    /// <summary>The first feasible objective that was finite, from which progress is measured.</summary>
    public double? FirstObjective { get; private init; }

    /// <summary>What a trial would achieve against these incumbents.</summary>
    internal Gain Judge(Trial trial)
    {
        if (trial.Values is null)
            return Gain.None;
        if (trial.IsFeasible || Closest is null || IsInFirstPhase)
            return IsBest(trial) ? Gain.Dominating : Gain.None;
        if (trial.ExtremeViolation > 0 || Infeasible is not { } incumbent)
            return Gain.None;
        return Dominates(trial, incumbent) ? Gain.Dominating
            : trial.Violation < incumbent.Violation ? Gain.Improving
            : Gain.None;
    }

    internal ProgressiveBarrier Insert(Trial trial)
    {
        if (trial.Values is null)
            return this;
        var barrier = IsBest(trial) ? this with { Closest = trial, Feasible = trial.IsFeasible ? trial : null } : this;
        if (FirstObjective is null && trial.IsFeasible && double.IsFinite(trial.Objective))
            barrier = barrier with { FirstObjective = trial.Objective };
        if (trial.IsFeasible || trial.ExtremeViolation > 0 || trial.Violation > Threshold || Undominated.Any(Covers))
            return barrier;
        return barrier with
        {
            Undominated =
            [
                .. Undominated.Where(other => other.Violation < trial.Violation),
                trial,
                .. Undominated.Where(other => other.Objective < trial.Objective),
            ],
        };

        bool Covers(Trial other) => other.Violation <= trial.Violation && other.Objective <= trial.Objective;
    }

    /// <summary>Lowers the threshold after an iteration that began with <paramref name="before"/>.</summary>
    internal ProgressiveBarrier Tightened(ProgressiveBarrier before, Gain gain)
    {
        if (before.Infeasible is not { Violation: var incumbent })
            return this;
        double threshold =
            gain == Gain.Improving
                ? Undominated.LastOrDefault(trial => trial.Violation < incumbent)?.Violation ?? incumbent
                : incumbent;
        return this with
        {
            Threshold = threshold,
            Undominated = Undominated.RemoveAll(trial => trial.Violation > threshold),
        };
    }

    private static bool Dominates(Trial a, Trial b) =>
        a.Violation <= b.Violation
        && a.Objective <= b.Objective
        && (a.Violation < b.Violation || a.Objective < b.Objective);

    private bool IsBest(Trial trial) => Closest is null || trial.IsBetterThan(Closest);
}
