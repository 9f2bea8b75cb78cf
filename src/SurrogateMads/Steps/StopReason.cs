namespace SurrogateMads;

/// <summary>The criterion that ended a run.</summary>
public enum StopKind
{
    /// <summary>None has yet.</summary>
    None,

    /// <summary>The budget of evaluations is spent.</summary>
    Evaluations,

    /// <summary>The limit on iterations is reached.</summary>
    Iterations,

    /// <summary>The time limit is reached.</summary>
    Time,

    /// <summary>The frame or the mesh is as small as was asked, or as doubles can resolve.</summary>
    FrameSize,

    /// <summary>A feasible point met the target, or was all that was asked for.</summary>
    Target,

    /// <summary>Too many evaluations in a row brought no improvement.</summary>
    Stall,

    /// <summary>Every point that the strategy can propose has been evaluated, as on a grid.</summary>
    Exhausted,

    /// <summary>Every evaluation failed.</summary>
    NoWorkingPoint,

    /// <summary>The caller ended the run.</summary>
    Cancelled,

    /// <summary>After a streak of failures, a point that had worked failed too: the machine is at fault.</summary>
    Outage,
}

/// <summary>Why a run ended. Immutable, and compared by value.</summary>
/// <param name="Kind">The criterion.</param>
/// <param name="Message">A sentence that names the criterion, its value and the setting behind it.</param>
public sealed record StopReason(StopKind Kind, string Message)
{
    /// <summary>The caller cancelled the run.</summary>
    public static StopReason Cancelled { get; } = new(StopKind.Cancelled, "The run was cancelled.");

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
