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
        if (solutionFile is null || !progress.IsImprovement)
            return;
        State state = progress.State;
        IEnumerable<Trial> solution =
            state.Problem.HasSeveralObjectives ? state.Front
            : state.Barrier.Feasible is { } best ? [best]
            : [];
        File.WriteAllText(solutionFile, string.Concat(solution.Select(Line)));
    }

    public void Dispose() => history?.Dispose();

    private static string Line(Trial trial) => Numbers.Row([.. trial.X, .. trial.Values ?? []]) + "\n";
}
