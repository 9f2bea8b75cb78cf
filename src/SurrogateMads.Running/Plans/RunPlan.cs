namespace SurrogateMads.Running;

/// <summary>A run of an executable, ready to start. Immutable, so it may be run again.</summary>
/// <param name="Start">The state before any evaluation: the problem, the strategy and the stopping criteria.</param>
/// <param name="Command">The blackbox.</param>
public sealed record RunPlan(State Start, BlackboxCommand Command)
{
    /// <summary>The seed from which <see cref="Start"/> was made, for repeating the run.</summary>
    public long Seed { get; internal init; }

    /// <summary>The workers, the time limit and the observer.</summary>
    public RunOptions Options { get; init; } = new();

    /// <summary>Where input files go; null for the system's temporary folder.</summary>
    public string? TemporaryFolder { get; init; }

    /// <summary>
    /// How calls become Slurm jobs, whose files go beside the journal; null to run them on this machine.
    /// </summary>
    public SlurmOptions? Slurm { get; init; }

    /// <summary>The journal's file, or null to use <see cref="RunOptions.Journal"/>, if there is one.</summary>
    public string? JournalFile { get; init; }

    /// <summary>Whether the run continues from <see cref="JournalFile"/>. If not, an older one is set aside.</summary>
    public bool Resumes { get; init; }

    /// <summary>Hears the warnings about the journal and the jobs as they arise, or null.</summary>
    public Action<Diagnostic>? Warn { get; init; }

    /// <summary>Hears, in a sentence, that an older journal is set aside or that a run is resumed; or null.</summary>
    public Action<string>? Inform { get; init; }

    /// <summary>The file that gets a line for each evaluation, or null.</summary>
    public string? HistoryFile { get; init; }

    /// <summary>The file that holds the best feasible point, and is empty while there is none; or null.</summary>
    public string? SolutionFile { get; init; }

    /// <summary>Whether the user asked to see no progress.</summary>
    public bool IsQuiet { get; init; }

    /// <summary>What the user should know about the reading of the parameter file, in the order of its lines.</summary>
    public ImmutableArray<Diagnostic> Warnings { get; internal init; } = [];

    /// <summary>The executable behind the problem's static surrogate, or null.</summary>
    public BlackboxCommand? SurrogateCommand => Surrogate?.Command;

    internal SurrogateProcess? Surrogate { get; init; }

    /// <summary>Runs the blackbox to the end. The observer sees an evaluation after the files have it.</summary>
    /// <param name="cancellation">Ends the calls under way and stops the run, which still returns its result.</param>
    /// <exception cref="BlackboxException">The program cannot start, or its first output is unreadable.</exception>
    /// <exception cref="JournalException">The journal is in use, damaged, unwritable or of another problem.</exception>
    /// <exception cref="IOException">A file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">A file may not be written.</exception>
    public async Task<Result> RunAsync(CancellationToken cancellation = default)
    {
        // The journal comes first, so that a run that is refused leaves the other files alone.
        using Journal? own = OpenJournal();
        Journal? journal = own ?? Options.Journal;
        if (Slurm is null)
        {
            using var blackbox = new BlackboxProcess(Command, Start.Problem, TemporaryFolder);
            return await RunAsync(blackbox, journal, cancellation).ConfigureAwait(false);
        }

        string beside = Path.GetDirectoryName(JournalFile) ?? "",
            folder = Path.Combine(beside, $"surrogatemads-jobs-{journal?.Run ?? Guid.NewGuid():N}");
        var jobs = new SlurmEvaluator(Command, Start.Problem, folder, Slurm) { Warn = Warn };
        await using (jobs.ConfigureAwait(false))
            return await RunAsync(jobs, journal, cancellation).ConfigureAwait(false);
    }

    private Journal? OpenJournal()
    {
        if (JournalFile is null)
            return null;
        var journal = Journal.Open(JournalFile, Start, Resumes, Seed, Command);
        if (journal.OlderFile is { } older)
            Inform?.Invoke($"The older journal is now {older}.");
        if (journal.EarlierEvaluations > 0)
            Inform?.Invoke($"Resuming after evaluation {journal.EarlierEvaluations} of {JournalFile}.");
        foreach (Diagnostic warning in journal.Warnings)
            Warn?.Invoke(warning);
        journal.Listener = Warn;
        return journal;
    }

    private async Task<Result> RunAsync(IEvaluator blackbox, Journal? journal, CancellationToken cancellation)
    {
        using var files = new ResultFiles(HistoryFile, SolutionFile);
        RunOptions options = Options with { Journal = journal, Observer = files.Record + Options.Observer };
        State start = Surrogate is { } surrogate
            ? Start.WithSurrogateCalls(points =>
                surrogate.Evaluate(Start.Problem, points, TemporaryFolder, cancellation)
            )
            : Start;
        return await Runner.RunAsync(start, blackbox, options, cancellation).ConfigureAwait(false);
    }
}
