using static System.FormattableString;

namespace SurrogateMads.Running;

/// <summary>
/// Tells a failure of the machine from a property of the points: after a streak of failures, a point that has worked is
/// evaluated again.
/// </summary>
internal static class OutageWatch
{
    /// <summary>The origins in the journal of a check that worked, and of the one that ended a wait.</summary>
    public const string Check = "check",
        Recovery = "recovery";

    /// <summary>A shorter streak would notice an outage sooner, and spend more checks along a failing edge.</summary>
    private const int FirstStreak = 8;

    /// <summary>
    /// The point to evaluate again, if a check is due and the budget has room for it. Each check that worked has
    /// doubled the streak, so a run spends a logarithmic number of them.
    /// </summary>
    public static Point? Due(State state, int checks)
    {
        long streak = (long)FirstStreak << Math.Min(checks, 30);
        if (state.Evaluations < streak || state.Allowance < 1)
            return null;
        for (int back = 1; back <= streak; back++)
            if (state.History[^back].Values is not null)
                return null;
        return state
            .History.LastOrDefault(trial =>
                trial.Values is not null
                && state.Problem.Allows(trial.X)
                && !state.Pending.Any(pending => pending.X.Equals(trial.X))
            )
            ?.X;
    }

    public static string CauseOf(Outcome outcome) =>
        outcome is Outcome.Failure(var cause) ? cause : $"The blackbox gave {((Outcome.Success)outcome).Values}.";

    public static StopReason Stop(int voided, string cause) =>
        new(
            StopKind.Outage,
            $"{Finding(voided, cause)} Mend that and resume (--resume), which tries them again. "
                + "To wait and check again instead, set OutageWait (OUTAGE_WAIT)."
        );

    public static string Waiting(int voided, string cause, TimeSpan wait) =>
        Invariant($"{Finding(voided, cause)} The run waits, and checks again every {wait.TotalSeconds} s.");

    private static string Finding(int voided, string cause) =>
        $"An outage: {voided} evaluations failed in a row, and then so did a point that had worked. "
        + $"They have spent no budget. The cause: {cause.TrimEnd().TrimEnd('.')}.";
}
