using static System.FormattableString;

namespace SurrogateMads.Running;

/// <summary>The times that a timer can wait, and the words for one that has passed.</summary>
internal static class Timeouts
{
    private static readonly TimeSpan Longest = TimeSpan.FromDays(49);

    public static TimeSpan Checked(TimeSpan time) =>
        time > TimeSpan.Zero && time <= Longest
            ? time
            : throw new ArgumentException("The time must be positive, and at most 49 days.");

    public static string Cause(TimeSpan timeout) =>
        Invariant($"The blackbox gave no answer within {timeout.TotalSeconds} s (Timeout, BB_TIMEOUT).");
}
