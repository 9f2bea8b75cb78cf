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
    /// <exception cref="IOException">A file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">A file may not be written.</exception>
    public async Task<Result> RunAsync(CancellationToken cancellation = default)
    {
        using var blackbox = new BlackboxProcess(Command, Start.Problem, TemporaryFolder);
        using var files = new ResultFiles(HistoryFile, SolutionFile);
        RunOptions options = Options with { Observer = files.Record + Options.Observer };
        State start = Surrogate is { } surrogate
            ? Start.WithSurrogateCalls(points =>
                surrogate.Evaluate(Start.Problem, points, TemporaryFolder, cancellation)
            )
            : Start;
        return await Runner.RunAsync(start, blackbox, options, cancellation).ConfigureAwait(false);
    }
}
