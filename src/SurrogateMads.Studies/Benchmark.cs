using static System.FormattableString;

namespace SurrogateMads.Studies;

/// <summary>One strategy's runs on a suite, scored beside the peers. Immutable.</summary>
public sealed class Benchmark
{
    private Benchmark(Suite suite, string solver, ImmutableArray<BenchmarkRun> runs) =>
        (Suite, Runs, Scorecard) = (suite, runs, new(solver, runs.Select(run => run.Score)));

    /// <summary>The suite that was run.</summary>
    public Suite Suite { get; }

    /// <summary>The runs, by seed and then in the suite's order.</summary>
    public ImmutableArray<BenchmarkRun> Runs { get; }

    /// <summary>The runs' scores, under the strategy's name.</summary>
    public Scorecard Scorecard { get; }

    /// <summary>Runs every problem with every seed, in-process. Only the times depend on the parallelism.</summary>
    /// <param name="suite">The problems.</param>
    /// <param name="strategy">The algorithm.</param>
    /// <param name="seeds">One run of each problem is made for each of these.</param>
    /// <param name="parallelism">The most runs at once; by default, one for each processor.</param>
    /// <param name="cancellation">Abandons the benchmark after the current evaluations.</param>
    /// <exception cref="ArgumentException">There is no seed, or the parallelism is not positive.</exception>
    /// <exception cref="AggregateException">A run threw. The inner exception names its problem and seed.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static Benchmark Run(
        Suite suite,
        Strategy strategy,
        IEnumerable<long> seeds,
        int? parallelism = null,
        CancellationToken cancellation = default
    )
    {
        int workers = parallelism ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(workers, nameof(parallelism));
        var jobs = seeds.SelectMany(_ => suite.Problems, (seed, problem) => (Seed: seed, Problem: problem)).ToArray();
        if (jobs.Length == 0)
            throw new ArgumentException("A benchmark needs at least one seed.");

        // A strategy that does not suit a problem is refused before any run.
        foreach (TestProblem test in suite.Problems)
            Mads.Start(test.Problem, strategy);

        var runs = new BenchmarkRun[jobs.Length];
        Jobs.Run(
            jobs.Length,
            workers,
            k =>
            {
                var (seed, test) = jobs[k];
                runs[k] = BenchmarkRun.Of(
                    test,
                    suite.ReferenceOf(test.Name),
                    strategy,
                    seed,
                    new() { MaxEvaluations = test.Budget },
                    cancellation
                );
            },
            cancellation
        );
        return new(suite, strategy.Name, [.. runs]);
    }

    /// <summary>The suite's table with this strategy in it, and the time that an evaluation took.</summary>
    public override string ToString()
    {
        double milliseconds = 1000 * Runs.Sum(run => run.Seconds) / Math.Max(1, Runs.Sum(run => run.Evaluations));
        return $"{Suite.Table(Scorecard)}\n{Scorecard.Solver} on {Suite.Name}: "
            + Invariant($"area {Scorecard.Area:F3}, {milliseconds:F2} ms an evaluation.");
    }
}
