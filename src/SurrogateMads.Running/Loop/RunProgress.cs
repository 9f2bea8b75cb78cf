namespace SurrogateMads.Running;

/// <summary>A run just after an evaluation. Immutable.</summary>
public sealed record RunProgress
{
    internal RunProgress(State state, TimeSpan elapsed, CallLog log) =>
        (State, Elapsed, Call) = (state, elapsed, log.Of(state.History[^1].X));

    /// <summary>The state that has been told the evaluation.</summary>
    public State State { get; }

    /// <summary>The time since the run began, or was resumed.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>Whether the evaluation comes from the journal of an earlier run.</summary>
    public bool IsReplayed { get; internal init; }

    /// <summary>The evaluation.</summary>
    public Trial Trial => State.History[^1];

    /// <summary>
    /// Whether it is the best feasible point so far or, while there is none, the least infeasible. With several
    /// objectives, whether it joins the front.
    /// </summary>
    public bool IsImprovement =>
        State.Barrier.Closest?.Index == Trial.Index || State.Front.Any(trial => trial.Index == Trial.Index);

    internal Call Call { get; }

    /// <summary>Has the evaluation's times.</summary>
    internal JournalEntry? Entry { get; init; }
}
