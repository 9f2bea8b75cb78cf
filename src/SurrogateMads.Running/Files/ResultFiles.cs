namespace SurrogateMads.Running;

/// <summary>A run's history, solution, stats, CSV and cache files. All but the cache follow it as it goes.</summary>
internal sealed class ResultFiles(Reporting reporting, State start) : IDisposable
{
    private StreamWriter? history,
        stats;

    private CsvExport? csv;
    private Tally? tally;
    private bool hasStats;

    /// <summary>Hears each line of <see cref="Reporting.Display"/>.</summary>
    public Action<string>? Display { get; init; }

    private State Latest => tally?.State ?? start;

    /// <summary>Begins every file: an unwritable one shows before any call, and no old result looks new.</summary>
    public void Begin()
    {
        if (reporting.CacheFile is { } cache)
            TextFile.RequireReplaceable(cache);
        history = Create(reporting.HistoryFile);
        stats = Create(reporting.StatsFile?.Path);
        csv = reporting.CsvFile is { } path ? new(path, start.Problem) : null;
        csv?.Write(start.History);
        WriteSolution(reporting.WritesSolutionLast ? [] : SolutionOf(start));
    }

    public void Record(RunProgress progress)
    {
        tally = Tally.After(tally, progress);
        history?.WriteLine(Line(progress.Trial));
        csv?.Write([progress.Trial]);
        if (reporting is { SolutionFile: not null, WritesSolutionLast: false } && progress.IsImprovement)
            TryWriteSolution(progress.State);
        if (!reporting.Shows(progress))
            return;
        hasStats = true;
        stats?.WriteLine(reporting.StatsFile?.Layout.Line(tally));
        if (reporting.Display is { } layout && !progress.IsReplayed)
            Display?.Invoke(layout.Line(tally));
    }

    /// <summary>Completes the files from the last state, or after an error from the latest that was seen.</summary>
    public void End(State? last)
    {
        State state = last ?? Latest;
        var own = state.History.Skip(start.History.Count);
        if (reporting.CacheFile is { } cache)
            CacheFile.Update(
                cache,
                state.Problem,
                reporting.MinimisesSurrogate ? [] : own,
                reporting.MinimisesSurrogate ? own : state.SurrogateHistory
            );
        WriteSolution(SolutionOf(state));
        if (!hasStats && state.Barrier.Feasible is null)
            stats?.WriteLine($"no feasible point was found in {state.Evaluations} evaluations");
    }

    public void Dispose()
    {
        history?.Dispose();
        stats?.Dispose();
        csv?.Dispose();
    }

    private static StreamWriter? Create(string? path) =>
        path is null ? null : new(path) { AutoFlush = true, NewLine = "\n" };

    private static ImmutableArray<Trial> SolutionOf(State state) =>
        state.Problem.HasSeveralObjectives ? state.Front
        : state.Barrier.Feasible is { } best ? [best]
        : [];

    private static string Line(Trial trial) => Numbers.Row([.. trial.X, .. trial.Values ?? []]);

    private void TryWriteSolution(State state)
    {
        try
        {
            WriteSolution(SolutionOf(state));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A reader may hold the file. It is written again at the next improvement, and at the end, which reports.
        }
    }

    private void WriteSolution(ImmutableArray<Trial> trials)
    {
        if (reporting.SolutionFile is { } path)
            File.WriteAllText(path, string.Concat(trials.Select(trial => Line(trial) + "\n")));
    }
}
