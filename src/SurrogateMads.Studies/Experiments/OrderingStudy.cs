using static System.FormattableString;

namespace SurrogateMads.Studies;

/// <summary>
/// The experiment of Audet and Côté-Massicotte (2019): OrthoMADS under four poll orderings, with all else equal. As
/// there, only calls of the true blackbox count.
/// </summary>
internal static class OrderingStudy
{
    private static readonly (string Name, IOrdering Ordering)[] Rivals =
    [
        ("success", Orderings.LastSuccess),
        ("quad", Orderings.Quadratic),
        ("static", Orderings.Static),
        ("hqm", Orderings.Hybrid()),
    ];

    public static string OnSimpleMdo(int dimension, double radius, int starts, CancellationToken cancellation) =>
        Table(
            Starts(starts, dimension, -radius, radius, x => SimpleMdo.StartingAt(x)),
            [50, 100, 200, 400, 800, 1600],
            cancellation
        );

    public static string OnCantilever(int starts, CancellationToken cancellation) =>
        Table(Starts(starts, 6, 1.2, 3, Examples.Cantilever), [10, 25, 50, 100, 200], cancellation);

    /// <summary>Uniform random starts at which the blackbox works.</summary>
    private static TestProblem[] Starts(
        int count,
        int dimension,
        double lower,
        double upper,
        Func<Point, TestProblem> define
    )
    {
        var random = new RandomSource(2019);
        return
        [
            .. Enumerable
                .Range(0, int.MaxValue)
                .Select(_ =>
                    define([.. Enumerable.Range(0, dimension).Select(_ => lower + (upper - lower) * random.Uniform())])
                )
                .Where(test => test.Blackbox(test.Problem.Starts[0]) is Outcome.Success)
                .Take(count),
        ];
    }

    private static string Table(TestProblem[] tests, int[] groups, CancellationToken cancellation)
    {
        int unit = tests[0].Problem.Dimension + 1;
        double best = tests
            .AsParallel()
            .Min(test => Run(test, Strategies.Default, 0, 200 * unit, null, default).Best!.Objective);
        var rows =
            from rival in Rivals
            let scores = Scores(
                tests,
                Strategies.Mads with
                {
                    Ordering = rival.Ordering,
                },
                groups[^1] * unit,
                best,
                cancellation
            )
            from tolerance in Scoring.Tolerances
            orderby tolerance descending
            select Invariant($"{tolerance,-10:0e-00}{rival.Name,-9}")
                + string.Concat(groups.Select(g => Invariant($"{100 * scores.DataProfile(tolerance, g),6:F0}%")));
        return string.Join(
            '\n',
            [
                Invariant(
                    $"{tests[0].Name}, {tests.Length} starts, best value {best:F6}. Solved within k(n + 1) evaluations:"
                ),
                "tolerance ordering " + string.Concat(groups.Select(g => Invariant($"{g, 7}"))),
                .. rows,
            ]
        );
    }

    private static Scorecard Scores(
        TestProblem[] tests,
        Strategy strategy,
        int budget,
        double best,
        CancellationToken cancellation
    ) =>
        new(
            strategy.Name,
            tests
                .Index()
                .AsParallel()
                .Select(start =>
                {
                    TestProblem test = start.Item;
                    var reference = new Reference(
                        ((Outcome.Success)test.Blackbox(test.Problem.Starts[0])).Values[0],
                        best
                    );
                    History history = Run(
                        test,
                        strategy,
                        start.Index,
                        budget,
                        reference.Target(Scoring.Tolerances[^1]),
                        cancellation
                    ).History;
                    RunTrace trace = history.Aggregate(
                        RunTrace.Start(budget),
                        (soFar, trial) => soFar.After(trial.Outcome)
                    );
                    return new Score(test.Name, test.Problem.Dimension, trace.Hits(reference));
                })
        );

    private static Result Run(
        TestProblem test,
        Strategy strategy,
        int seed,
        int budget,
        double? target,
        CancellationToken cancellation
    )
    {
        Problem free = test.Problem.WithSurrogate(
            test.Problem.Surrogate! with
            {
                CallsPerEvaluation = double.PositiveInfinity,
            }
        );
        State start = Mads.Start(free, strategy, seed, new() { MaxEvaluations = budget, Target = target });
        return new(Optimizer.States(start, test.Blackbox, cancellation).Last());
    }
}
