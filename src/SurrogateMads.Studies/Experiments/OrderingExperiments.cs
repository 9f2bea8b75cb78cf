namespace SurrogateMads.Studies;

/// <summary>
/// The experiment of Audet and Côté-Massicotte (2019): OrthoMADS under four poll orderings, with all else equal. As
/// there, only calls of the true blackbox count.
/// </summary>
internal static class OrderingExperiments
{
    private static readonly Strategy[] Rivals =
    [
        Strategies.Mads with
        {
            Name = "success",
        },
        Strategies.Mads with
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
        int[] groups = options.IsFull ? [50, 100, 200, 400, 800, 1600] : [50, 100, 200];
        yield return From("cantilever", Starts(6, 1.2, 3, Examples.Cantilever), seeds, [10, 25, 50, 100, 200]);
        foreach (int n in options.IsFull ? [10, 16] : (int[])[10])
        {
            yield return From($"mdo{n}-near", Starts(n, -10, 10, x => SimpleMdo.StartingAt(x)), seeds, groups);
            if (options.IsFull)
                yield return From($"mdo{n}", Starts(n, -100, 100, x => SimpleMdo.StartingAt(x)), seeds, groups);
        }
    }

    /// <summary>
    /// Seed k takes start k. The best value is the least that the default strategy finds from any of them.
    /// </summary>
    private static Experiment From(
        string title,
        IEnumerable<TestProblem> starts,
        ImmutableArray<long> seeds,
        int[] groups
    )
    {
        TestProblem[] tests =
        [
            .. starts
                .Index()
                .Take((int)seeds.Max() + 1)
                .Where(start => seeds.Contains(start.Index))
                .Select(start => start.Item),
        ];
        var budget = new Stopping { MaxEvaluations = 200 * (tests[0].Problem.Dimension + 1) };
        var best = new Lazy<double>(() =>
            tests.Min(test => Optimizer.Minimize(test.Problem, test.Blackbox, budget).Best!.Objective)
        );
        return Contest.Of(
            title,
            Rivals,
            tests.Zip(
                seeds.Order(),
                (test, seed) =>
                    (test, (Func<Reference>)(() => new(test.ObjectiveAt(test.Problem.Starts[0]), best.Value)), seed)
            ),
            groups
        );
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
