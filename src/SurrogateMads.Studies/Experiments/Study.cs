namespace SurrogateMads.Studies;

/// <summary>A named experiment that prints a table. Immutable.</summary>
public sealed class Study
{
    private readonly Func<Strategy, int?, CancellationToken, string> run;

    private Study(string name, Func<Strategy, int?, CancellationToken, string> run) => (Name, this.run) = (name, run);

    /// <summary>Every study: each suite, variants of one, and the papers' experiments.</summary>
    public static ImmutableArray<Study> All { get; } =
    [
        .. Suites.All.Select(suite => Scored(suite.Name, () => suite)),
        Scored("mdo-unaided", () => Suites.Mdo.Select(test => test.WithSurrogate(null))),
        Scored(
            "mdo-mirrored",
            () => Suites.Mdo.Select(test => test.WithSurrogate(x => test.Blackbox([.. x.Select(c => 40 - c)])))
        ),
        Scored("mdo-negated", () => Suites.Mdo.Select(test => test.WithSurrogate(x => Negated(test.Blackbox(x))))),
        Scored(
            "mdo-scrambled",
            () => Suites.Mdo.Select(test => test.WithSurrogate(x => Outcome.Of(Math.Sin(1e3 * x.Sum()))))
        ),
        new("orderings-mdo10", (_, runs, cancellation) => OrderingStudy.OnSimpleMdo(10, 100, runs ?? 20, cancellation)),
        new("orderings-mdo16", (_, runs, cancellation) => OrderingStudy.OnSimpleMdo(16, 100, runs ?? 20, cancellation)),
        new(
            "orderings-mdo10-near",
            (_, runs, cancellation) => OrderingStudy.OnSimpleMdo(10, 10, runs ?? 20, cancellation)
        ),
        new(
            "orderings-mdo16-near",
            (_, runs, cancellation) => OrderingStudy.OnSimpleMdo(16, 10, runs ?? 20, cancellation)
        ),
        new("fronts", (strategy, runs, cancellation) => FrontStudy.Table(strategy, runs ?? 9, cancellation)),
        new("workers", (strategy, runs, cancellation) => WorkerStudy.Table(strategy, runs ?? 3, cancellation)),
        new("orderings-cantilever", (_, runs, cancellation) => OrderingStudy.OnCantilever(runs ?? 20, cancellation)),
    ];

    /// <summary>What the tool calls it.</summary>
    public string Name { get; }

    /// <summary>The study with this name, in any letter case.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static Study Named(string name) =>
        All.FirstOrDefault(study => study.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ArgumentException(
            $"There is no study '{name}'. The studies are {string.Join(", ", All.Select(s => s.Name))}."
        );

    /// <summary>Runs it in-process, on every core, and gives its table.</summary>
    /// <param name="strategy">The strategy that a suite scores. A paper's experiment has its own.</param>
    /// <param name="seeds">
    /// The runs on each problem; by default 3 for a suite or workers, 9 for fronts and 20 for a paper's experiment.
    /// </param>
    /// <param name="cancellation">Abandons the study.</param>
    /// <exception cref="ArgumentException">
    /// The seeds are not positive, or the strategy does not suit a problem.
    /// </exception>
    /// <exception cref="OperationCanceledException">It was abandoned.</exception>
    public string Run(Strategy strategy, int? seeds = null, CancellationToken cancellation = default)
    {
        string table =
            seeds <= 0
                ? throw new ArgumentException($"A study needs at least one seed, not {seeds}.")
                : run(strategy, seeds, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return table;
    }

    private static Study Scored(string name, Func<Suite> suite) =>
        new(
            name,
            (strategy, seeds, cancellation) =>
                Benchmark
                    .Run(
                        suite(),
                        strategy,
                        Enumerable.Range(1, seeds ?? 3).Select(seed => (long)seed),
                        cancellation: cancellation
                    )
                    .ToString()
        );

    private static Outcome Negated(Outcome outcome) =>
        outcome is Outcome.Success(var values) ? Outcome.Of(-values[0]) : outcome;
}
