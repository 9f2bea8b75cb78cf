namespace SurrogateMads.Running;

/// <summary>What a job's script has left on the shared file system.</summary>
/// <param name="Status">The blackbox's exit status.</param>
/// <param name="Reply">What it printed, and its fault.</param>
/// <param name="WasSignalled">Whether a signal ended it that may have been Slurm's.</param>
internal sealed record JobResult(int Status, Reply Reply, bool WasSignalled)
{
    public const string SummaryFile = "summary",
        OutputFile = "stdout",
        ErrorsFile = "stderr";

    /// <summary>Null until every file has arrived in full.</summary>
    public static JobResult? Read(string folder, TimeSpan? timeout)
    {
        try
        {
            // Listing the folder makes an NFS client drop its memory that a file is absent.
            if (!Directory.EnumerateFiles(folder).Any(file => Path.GetFileName(file) == SummaryFile))
                return null;
            double?[] summary =
            [
                .. File.ReadAllText(Path.Combine(folder, SummaryFile)).Split(' ').Select(Numbers.Parse),
            ];
            if (
                summary is not [{ } code, { } seconds, { } outputBytes, { } errorBytes]
                || Part(Path.Combine(folder, OutputFile), (long)outputBytes, keepsEnd: false) is not { } output
                || Part(Path.Combine(folder, ErrorsFile), (long)errorBytes, keepsEnd: true) is not { } errors
            )
                return null;

            int status = (int)code;
            string? limit =
                Math.Max(outputBytes, errorBytes) >= Limits.FloodBytes ? Reply.Flood
                : status == Reply.Killed && timeout is { } time && seconds >= Math.Floor(time.TotalSeconds)
                    ? Timeouts.Cause(time)
                : null;
            bool wasSignalled = limit is null && status is Reply.Killed or Reply.Terminated;
            return new(status, new(limit ?? Reply.FaultOf(status), output, errors), wasSignalled);
        }
        catch (IOException)
        {
            // A file that is missing or stale now may be readable at the next poll.
            return null;
        }
    }

    private static string? Part(string path, long length, bool keepsEnd)
    {
        using FileStream file = File.OpenRead(path);
        if (file.Length < length)
            return null;
        var bytes = new byte[Math.Clamp(length, 0, Limits.StreamBytes)];
        file.Position = keepsEnd ? Math.Max(length - bytes.Length, 0) : 0;
        file.ReadExactly(bytes);
        return TextDecoder.Decode(bytes);
    }
}
