using static System.FormattableString;

namespace SurrogateMads.Studies;

/// <summary>
/// The experiment of Audet and Côté-Massicotte (2019): OrthoMADS under four poll orderings, with all else equal. As
/// there, only calls of the true blackbox count.
/// </summary>
internal static class OrderingExperiments
{
    private static readonly Strategy[] Rivals =
    [
        Strategies.Static with
        {
            Name = "success",
            Ordering = Orderings.LastSuccess,
        },
        Strategies.Static with
        {
            Name = "quad",
            Ordering = Orderings.Quadratic,
        },
        Strategies.Static,
        Strategies.Hqm,
    ];

    public static IEnumerable<Experiment> Of(StudyOptions options)
    {
        ImmutableArray<long> seeds = options.SeedsOr(quick: 2, full: 20, first: 0);
        int[] groups = options.IsFull ? [50, 100, 200, 400, 800] : [50, 100, 200];
        yield return From("cantilever", Starts(6, 1.2, 3, Examples.Cantilever), seeds, [10, 25, 50, 100, 200]);
        foreach (int n in options.IsFull ? [10, 16] : (int[])[10])
            yield return From($"mdo{n}", Starts(n, -100, 100, x => SimpleMdo.StartingAt(x)), seeds, groups);
    }

    /// <summary>
    /// Seed k takes start k. As in Moré and Wild (2009), the best value is the least that any rival finds from it.
    /// </summary>
    private static Experiment From(
        string title,
        IEnumerable<TestProblem> starts,
        ImmutableArray<long> seeds,
        int[] groups
    )
    {
        TestProblem[] tests = [.. starts.Take((int)seeds.Max() + 1)];
        int budget = groups[^1] * (tests[0].Problem.Dimension + 1);

        // A start's first job makes all its runs. So each core gets a start, and then the rest of those are stored.
        var jobs = seeds
            .Chunk(Environment.ProcessorCount)
            .SelectMany(some =>
                some.SelectMany(seed => Jobs(tests[seed], seed, budget).Index()).OrderBy(job => job.Index)
            );
        return new(title, [.. jobs.Select(job => job.Item)], runs =>
        {
            Scorecard[] cards = [.. Experiment.Scorecards(runs)];
            return new(title, $"{Contest.Table(cards, groups)}\n{Lead(cards[^1], cards[^2])}", cards);
        });
    }

    private static IEnumerable<Job> Jobs(TestProblem test, long seed, int budget)
    {
        (Lock gate, (RunTrace Trace, int Evaluations)[]? runs) = (new(), null);
        return Rivals.Select((rival, k) => new Job(rival.Name, test.Name, seed, budget, cancellation =>
                {
                    lock (gate)
                        runs ??= Array.ConvertAll(Rivals, strategy => Run(strategy, cancellation));
                    double start = test.ObjectiveAt(test.Problem.Starts[0]);
                    var reference = new Reference(start, runs.Min(run => run.Trace.Best) ?? start);
                    return new(
                        new(test.Name, test.Problem.Dimension, runs[k].Trace.Hits(reference)),
                        runs[k].Evaluations
                    )
                    {
                        Best = runs[k].Trace.Best,
                    };
                }));

        (RunTrace, int) Run(Strategy strategy, CancellationToken cancellation)
        {
            State first = Mads.Start(test.Problem, strategy, seed, new() { MaxEvaluations = budget });
            History history = Optimizer.States(first, test.Blackbox, cancellation).Last().History;
            cancellation.ThrowIfCancellationRequested();
            return (
                history.Aggregate(RunTrace.Start(budget), (trace, trial) => trace.After(trial.Outcome)),
                history.Count
            );
        }
    }

    /// <summary>
    /// The difference of the shares that meet the tightest tolerance, with the interval of paired runs.
    /// </summary>
    internal static string Lead(Scorecard own, Scorecard other)
    {
        double[] leads =
        [
            .. own.Scores.Zip(other.Scores, (a, b) =>
                (a.Hits[^1] is null ? 0 : 100.0) - (b.Hits[^1] is null ? 0 : 100)
            ),
        ];
        double mean = leads.Average(),
            error = Math.Sqrt(
                leads.Sum(lead => Math.Pow(lead - mean, 2)) / Math.Max(leads.Length - 1, 1) / leads.Length
            );
        return Invariant($"At {Scoring.Tolerances[^1]:0e-0}, {own.Solver} leads {other.Solver} by {mean:F0} points, ")
            + Invariant($"with a 95% interval of {mean - 1.96 * error:F0} to {mean + 1.96 * error:F0}.");
    }

    /// <summary>Uniform random starts at which the blackbox works, each with a surrogate that costs nothing.</summary>
    private static IEnumerable<TestProblem> Starts(
        int dimension,
        double lower,
        double upper,
        Func<Point, TestProblem> define
    )
    {
        for (var random = new RandomSource(2019); ;)
        {
            TestProblem test = define([
                .. Enumerable.Range(0, dimension).Select(_ => lower + (upper - lower) * random.Uniform()),
            ]);
            if (test.Blackbox(test.Problem.Starts[0]) is Outcome.Success)
                yield return test with
                {
                    Problem = test.Problem.WithSurrogate(test.Problem.Surrogate!.Costing(double.PositiveInfinity)),
                };
        }
    }
}
