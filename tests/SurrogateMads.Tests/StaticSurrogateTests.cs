namespace SurrogateMads.Tests;

public class StaticSurrogateTests
{
    private static readonly Problem Square = Problem.Within([-10, -10], [10, 10]).StartingAt([0, 0]);

    [Theory]
    [InlineData("static")]
    [InlineData("hqm")]
    public void A_strategy_that_needs_one_is_refused_without_it(string name) =>
        Assert.Contains(
            "needs a static surrogate",
            Assert.Throws<ArgumentException>(() => Mads.Start(Square, Strategies.Named(name))).Message
        );

    [Theory]
    [InlineData("static")]
    [InlineData("hqm")]
    [InlineData("default")]
    public void Its_calls_are_cached_counted_apart_and_charged_to_the_budget(string name)
    {
        var asked = new List<Point>();
        var surrogate = StaticSurrogate.Of(x =>
        {
            asked.Add(x);
            return Outcome.Of(Bowl(x) + x[0]);
        }) with
        {
            CallsPerEvaluation = 4,
        };
        var result = Optimizer.Minimize(
            Square.WithSurrogate(surrogate),
            Bowl,
            new() { MaxEvaluations = 60 },
            Strategies.Named(name)
        );

        Assert.Distinct(asked);
        Assert.InRange(asked.Count, 20, 200);
        Assert.Equal((asked.Count, 60), (result.SurrogateCalls, result.Evaluations + asked.Count / 4));
    }

    [Theory]
    [InlineData("static")]
    [InlineData("hqm")]
    [InlineData("default")]
    public void One_that_throws_or_answers_wrongly_does_not_harm_the_run(string name)
    {
        StaticSurrogate[] broken =
        [
            StaticSurrogate.OfBatch(_ => throw new IOException()),
            StaticSurrogate.OfBatch(_ => []),
            StaticSurrogate.Of(x => x[0] > 1 ? Outcome.Of(1, 2) : Outcome.Of(x[1] > 0 ? double.NaN : 1e20)),
        ];
        Assert.All(
            broken,
            surrogate =>
                Assert.InRange(
                    Optimizer
                        .Minimize(
                            Square.WithSurrogate(surrogate),
                            Bowl,
                            new() { MaxEvaluations = 200 },
                            Strategies.Named(name)
                        )
                        .Best!.Objective,
                    0,
                    1e-4
                )
        );
    }

    [Fact]
    public void The_hybrid_ordering_corrects_a_surrogate_that_is_upside_down_once_it_has_points_in_its_box()
    {
        Point[] known =
        [
            [0, 0],
            [-1, -1],
            [-3, 0.5],
            [0.5, -3],
            [-2, -2.5],
            [-0.5, -1.5],
            [-3.5, -1],
        ];
        Problem problem = Square
            .WithSurrogate(StaticSurrogate.Of(x => Outcome.Of(-Bowl(x))))
            .Knowing(known.Select(x => new Evaluation(x, Outcome.Of(Bowl(x)))));
        Point[] poll =

            [
                [-2, 0],
                [0, -2],
                [2, 0],
                [0, 2],
            ],
            truly = [.. poll.OrderBy(Bowl)];

        Assert.Equal(truly.Reverse(), Order(Orderings.Static));
        Assert.Equal(truly, Order(Orderings.Hybrid(rho: 2)));
        Assert.Equal(truly.Reverse(), Order(Orderings.Hybrid(rho: 0.6)));

        IEnumerable<Point> Order(IOrdering ordering)
        {
            var context = new StepContext(Mads.Start(problem, Strategies.Hqm));
            context.Surrogate(known);
            return ordering.Order(context, poll);
        }
    }

    [Fact]
    public void The_corrected_search_needs_fewer_evaluations_than_no_surrogate_or_the_surrogate_alone()
    {
        static double Valley(Point x) =>
            x.Zip(x.Skip(1), (a, b) => 100 * Math.Pow(b - a * a, 2) + Math.Pow(1 - a, 2)).Sum();
        static double Biased(Point x) => 0.7 * Valley(x) + 0.5 * x.Sum() + 3;
        Problem problem = Problem.Within([-3, -3, -3, -3], [3, 3, 3, 3]).StartingAt([0, 1, -1, 1]);
        var stopping = new Stopping { Target = 1e-4, MaxEvaluations = 1000 };

        var aided = Optimizer.Minimize(
            problem.WithSurrogate(StaticSurrogate.Of(x => Outcome.Of(Biased(x)))),
            Valley,
            stopping
        );
        Assert.Equal(StopKind.Target, aided.StopReason.Kind);
        Assert.InRange(aided.Evaluations, 1, Optimizer.Minimize(problem, Valley, stopping).Evaluations / 2);
        Assert.InRange(Valley(Optimizer.Minimize(problem, Biased, new() { MaxEvaluations = 1000 }).Best!.X), 0.01, 10);
    }

    [Fact]
    public void The_default_spends_little_on_a_surrogate_that_misleads()
    {
        var surrogate = StaticSurrogate.Of(x => Outcome.Of(-Bowl(x))) with { CallsPerEvaluation = 50 };
        var result = Optimizer.Minimize(Square.WithSurrogate(surrogate), Bowl, new() { MaxEvaluations = 600 });
        Assert.InRange(result.History.Count(trial => trial.Origin == "surrogate") + result.SurrogateCalls / 50, 1, 30);
    }

    private static double Bowl(Point x) => Math.Pow(x[0] - 3.3, 2) + 2 * Math.Pow(x[1] - 1.1, 2);
}
