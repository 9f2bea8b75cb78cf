namespace SurrogateMads.Running;

/// <summary>The settings read so far from one parameter file.</summary>
internal sealed class Draft
{
    private readonly Dictionary<(string, string), Diagnostic> warnings = [];

    public Draft(string file, string launchFolder) => Paths = new(this, file, launchFolder);

    public PathRules Paths { get; }

    public VariableTable Variables { get; set; } = new(0);

    public StartPoints Starts { get; } = new();

    public Output[] Outputs { get; set; } = [Output.Objective];

    public Output Equality { get; set; } = Output.Equality(1e-6);

    public bool IsNoisy { get; set; }

    public BlackboxCommand? Command { get; set; }

    public BlackboxCommand? SurrogateCommand { get; set; }

    public double SurrogateCallsPerEvaluation { get; set; } = double.PositiveInfinity;

    public int SurrogateBlockSize { get; set; } = 1;

    public Strategy Strategy { get; set; } = Strategies.Default;

    /// <summary>The line to blame if the strategy does not suit the problem.</summary>
    public int? StrategyLine { get; set; }

    public double LeastProbability { get; set; } = 0.5;

    public bool HasChosenPoll { get; set; }

    public long Seed { get; set; }

    /// <summary>What SEED -1 has picked, or must pick to resume a run.</summary>
    public long? PickedSeed { get; set; }

    public string? JournalFile { get; set; }

    public SlurmOptions? Slurm { get; set; }

    public Stopping Stopping { get; set; } = new();

    public RunOptions Options { get; set; } = new();

    public string? TemporaryFolder { get; set; }

    public bool AddsSeedToNames { get; set; } = true;

    public string? HistoryFile { get; set; }

    public string? SolutionFile { get; set; }

    public bool IsQuiet { get; set; }

    public long PickSeed() => PickedSeed ??= Random.Shared.Next();

    /// <summary>Records a warning, once for each keyword however often it repeats.</summary>
    public void Warn(Entry entry, string message) => warnings.TryAdd((entry.Name, message), entry.Say(message));

    /// <summary>The value of a keyword that means nothing with several objectives.</summary>
    public T ForOneObjective<T>(Entry entry, T value) =>
        Outputs.Count(output => output == Output.Objective) == 1 ? value : throw entry.Error("It needs one objective.");

    public RunPlan ToPlan()
    {
        Problem problem = Starts.AddTo(new(Variables.ToVariables(), Outputs));
        problem = IsNoisy ? problem.WithNoise() : problem;
        SurrogateProcess? surrogate = SurrogateCommand is null
            ? null
            : new(SurrogateCommand, SurrogateBlockSize, Options.Workers);
        if (surrogate is not null)
        {
            var twin = StaticSurrogate.OfBatch(points =>
                surrogate.Evaluate(problem, points, TemporaryFolder, CancellationToken.None)
            );
            problem = problem.WithSurrogate(twin with { CallsPerEvaluation = SurrogateCallsPerEvaluation });
        }

        State start;
        try
        {
            start = Mads.Start(problem, Strategy, Seed, Stopping);
        }
        catch (ArgumentException error)
        {
            throw new ParameterFileException(new(Paths.ParameterFile, StrategyLine, error.Message));
        }

        return new(start, Command!)
        {
            Seed = Seed,
            Surrogate = surrogate,
            Options = Options,
            TemporaryFolder = TemporaryFolder,
            Slurm = Slurm,
            JournalFile = JournalFile ?? Paths.DefaultJournal(),
            HistoryFile = HistoryFile,
            SolutionFile = SolutionFile,
            IsQuiet = IsQuiet,
            Warnings = [.. warnings.Values.OrderBy(warning => warning.Line)],
        };
    }
}
