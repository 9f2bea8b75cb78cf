namespace SurrogateMads.Running;

/// <summary>A run that did not reach its end, and whose journal a new run is about to set aside.</summary>
/// <param name="Evaluations">How many it had finished.</param>
internal sealed record UnfinishedRun(int Evaluations)
{
    /// <summary>The run in the plan's journal; null if there is none, or it had ended or had nothing to lose.</summary>
    /// <exception cref="JournalException">It has jobs in Slurm's queue, whose answers nobody would collect.</exception>
    public static async Task<UnfinishedRun?> BeforeAsync(RunPlan plan)
    {
        if (Peek(plan.JournalFile) is not { Header: { } header, Entries.Count: var count } content)
            return null;
        if (await SlurmEvaluator.CountLiveAsync(plan.JobFolder(header.Run)).ConfigureAwait(false) is > 0 and var live)
            throw new JournalException(
                new(
                    plan.JournalFile,
                    null,
                    $"Its run is unfinished, and still has {live} in Slurm's queue. Go on with it (--resume), "
                        + "or cancel those jobs before a new run begins."
                )
            );

        // Version 1 does not say why a run ended.
        bool isUnfinished = content.End switch
        {
            null => header.Version > 1 || !(count >= plan.Start.Stopping.MaxEvaluations),
            var kind => kind is StopKind.Cancelled or StopKind.Outage,
        };
        return isUnfinished && count > 0 ? new(count) : null;
    }

    /// <summary>Sets its result files aside, and says how to go back to it.</summary>
    public Diagnostic Keep(RunPlan plan, string olderJournal)
    {
        Reporting files = plan.Reporting;
        List<string> kept = [olderJournal];
        foreach (
            string path in new[]
            {
                files.HistoryFile,
                files.SolutionFile,
                files.StatsFile?.Path,
                files.CsvFile,
            }.OfType<string>()
        )
            if (new FileInfo(FileNames.Real(path)) is { Exists: true, Length: > 0 } file)
                kept.Add(FileNames.SetAside(file.FullName));
        return new(
            plan.JournalFile,
            null,
            $"The earlier run was unfinished after {Evaluations} evaluations, and a new one begins. Its files are kept "
                + $"as {string.Join(", ", kept)}. To go back to it, stop this run, move {olderJournal} to "
                + $"{plan.JournalFile}, and pass --resume."
        );
    }

    private static JournalContent? Peek(string path)
    {
        try
        {
            return new FileInfo(path) is { Exists: true, Length: > 0 } ? JournalFile.Read(path) : null;
        }
        catch (JournalException)
        {
            // A file that cannot be read is set aside all the same.
            return null;
        }
    }
}
