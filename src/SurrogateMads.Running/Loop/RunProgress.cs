namespace SurrogateMads.Running;

/// <summary>A run just after an evaluation. Immutable.</summary>
/// <param name="State">The state that has been told the evaluation.</param>
/// <param name="Elapsed">The time since the run began.</param>
public sealed record RunProgress(State State, TimeSpan Elapsed)
{
    /// <summary>Whether the evaluation comes from the journal of an earlier run.</summary>
    public bool IsReplayed { get; init; }

    /// <summary>The evaluation.</summary>
    public Trial Trial => State.History[^1];

    /// <summary>
    /// Whether it is the best feasible point so far or, while there is none, the least infeasible. With several
    /// objectives, whether it joins the front.
    /// </summary>
    public bool IsImprovement =>
        State.Barrier.Best?.Index == Trial.Index || State.Front.Any(trial => trial.Index == Trial.Index);
}
