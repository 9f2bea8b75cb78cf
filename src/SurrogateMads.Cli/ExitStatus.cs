namespace SurrogateMads.Cli;

/// <summary>The tool's exit statuses.</summary>
internal static class ExitStatus
{
    /// <summary>Feasible or not.</summary>
    public const int Finished = 0;

    /// <summary>Also an outage, or a run in which no evaluation worked.</summary>
    public const int Error = 1;

    public const int Interrupted = 130;
}
