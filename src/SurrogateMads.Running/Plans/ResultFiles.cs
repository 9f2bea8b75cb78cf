namespace SurrogateMads.Running;

/// <summary>NOMAD's history and solution files, kept up to date so that a killed run leaves them whole.</summary>
internal sealed class ResultFiles : IDisposable
{
    private readonly StreamWriter? history;
    private readonly string? solutionFile;

    /// <summary>Empties both files: an unwritable one shows before any call, and no old result looks new.</summary>
    public ResultFiles(string? historyFile, string? solutionFile)
    {
        this.solutionFile = solutionFile;
        if (solutionFile is not null)
            File.WriteAllText(solutionFile, "");
        if (historyFile is not null)
            history = new(historyFile) { AutoFlush = true };
    }

    public void Record(RunProgress progress)
    {
        history?.Write(Line(progress.Trial));
        if (solutionFile is not null && progress is { IsImprovement: true, Trial.IsFeasible: true })
            File.WriteAllText(solutionFile, Line(progress.Trial));
    }

    public void Dispose() => history?.Dispose();

    private static string Line(Trial trial) => Numbers.Row([.. trial.X, .. trial.Values ?? []]) + "\n";
}
