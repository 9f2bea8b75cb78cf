namespace SurrogateMads.Cli;

/// <summary>The tool's exit statuses.</summary>
internal static class ExitStatus
{
    /// <summary>Feasible or not.</summary>
    public const int Finished = 0;

    public const int Error = 1;

    public const int Interrupted = 130;
}
