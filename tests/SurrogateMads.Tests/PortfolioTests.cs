namespace SurrogateMads.Tests;

public class PortfolioTests
{
    private static double Valley(Point x) =>
        x.Zip(x.Skip(1), (a, b) => 100 * Math.Pow(b - a * a, 2) + Math.Pow(1 - a, 2)).Sum();

    private static Result Run(Strategy strategy, int n = 4, int budget = 300) =>
        Optimizer.Minimize(
            Problem
                .Within(Point.Of(Vec.Filled(n, -5)), Point.Of(Vec.Filled(n, 5)))
                .StartingAt(Point.Of(Vec.Filled(n, -3))),
            Valley,
            new() { MaxEvaluations = budget },
            strategy
        );

    private static ISearch Guess(Func<StepContext, double[]> point) =>
        Plan.Search("guess", context => Plan.Evaluate(context.Centre, Point.Of(point(context))));

    private static int[] Turns(Result result) =>
        [.. result.History.Where(trial => trial.Origin == "guess").Select(trial => trial.Index)];

    [Theory, InlineData(2), InlineData(5), InlineData(12)]
    public void An_added_search_is_tried_soon_and_a_useless_one_ever_less(int n)
    {
        ISearch useless = Guess(context => Vec.Of(n, _ => 4 + context.Random.Uniform()));
        Strategy[] ways =
        [
            Strategies.Default.WithMember(useless),
            Strategies.Default with
            {
                Searches = [.. Strategies.Default.Searches, useless],
            },
        ];

        Assert.All(ways.Select(strategy => Turns(Run(strategy, n))), turns =>
        {
            Assert.InRange(turns[0], 1, 3 * (n + 1) - 1);
            Assert.InRange(turns.Length, 5, 50);
        });
    }

    [Fact]
    public void An_added_search_gets_more_while_it_gains()
    {
        ISearch oracle = Guess(context => [.. context.Centre.X.Select(c => 0.8 * c + 0.2)]);
        ISearch useless = Guess(context => Vec.Of(8, _ => 4 + context.Random.Uniform()));

        int Count(ISearch search) => Turns(Run(Strategies.Default.WithMember(search), n: 8, budget: 40)).Length;

        Assert.True(Count(oracle) > Count(useless), $"{Count(oracle)} and {Count(useless)}");
    }

    [Fact]
    public void A_member_is_dropped_replaced_and_reweighed_by_its_name()
    {
        ISearch guess = Guess(context => Vec.Of(4, _ => 4 + context.Random.Uniform()));
        Strategy host = Strategies.Default.WithMember(guess);

        Assert.Empty(Turns(Run(host.WithoutMember("guess"))));
        Assert.True(Turns(Run(host.WithWeight("guess", 8))).Length > 2 * Turns(Run(host)).Length);
        Assert.Equal(
            ["nelder-mead"],
            Run(host.WithMemberReplaced("guess", Searches.NelderMead()), budget: 30)
                .Contributions.Select(c => c.Origin)
                .Intersect(["guess", "nelder-mead"])
        );
        Assert.Contains("guess", Assert.Throws<ArgumentException>(() => host.WithoutMember("gess")).Message);
        Assert.Throws<ArgumentException>(() => Strategies.Mads.WithMember(guess));
    }

    [Fact]
    public void The_schedule_decides_who_proposes()
    {
        Result result = Run(Strategies.Default.WithMember(Searches.NelderMead()).WithSchedule(new LastOnly()));

        Assert.Equal(["nelder-mead"], result.Contributions.Select(c => c.Origin).Except([Origins.Start, Origins.Poll]));
    }

    [Fact]
    public void The_contributions_add_up_to_the_run()
    {
        Result result = Run(Strategies.Default);

        Assert.Equal(300, result.Contributions.Sum(c => c.Evaluations));
        Assert.Equal(result.History[0].Objective - result.Best!.Objective, result.Contributions.Sum(c => c.Gain), 1e-6);
    }

    [Fact]
    public void A_query_of_plans_is_a_search_of_several_rounds()
    {
        ISearch parabola = Plan.Search("parabola", context => Vertex(context.Centre));
        var strategy = Strategies.Mads with { Searches = [parabola], MeshRule = MeshRule.Fine };

        Result result = Optimizer.Minimize(
            Problem.Within([-9], [9]).StartingAt([0]),
            x => Math.Pow(x[0] - 3.3, 2),
            new() { MaxEvaluations = 4 },
            strategy
        );

        Assert.Equal(3.3, result.Best!.X[0], 1e-9);

        static Plan<Trial?> Vertex(Trial c) =>
            from left in Plan.Evaluate(c, Point.Of(c.X[0] - 1))
            from right in Plan.Evaluate(c, Point.Of(c.X[0] + 1))
            let bend = left!.Objective + right!.Objective - 2 * c.Objective
            from vertex in Plan.Evaluate(c, Point.Of(c.X[0] + (left.Objective - right.Objective) / (2 * bend)))
            select vertex;
    }

    [Fact]
    public void A_strategy_prints_as_a_tree()
    {
        Strategy strategy = Strategies.Kriging with
        {
            Searches =
            [
                new Portfolio(
                    [new(Searches.Descent, SearchRole.Local) { Weight = 2 }, new(Strategies.Kriging.Searches[0])],
                    new DebtSchedule()
                ),
            ],
        };

        Assert.Equal(
            """
            kriging
            ├─ search: portfolio: least debt
            │  ├─ (local, weight 2) descent
            │  └─ (guest) model: kriging, SP2(λ = 0.1)
            ├─ poll: orthogonal n + 1
            ├─ ordering: last success
            └─ mesh: adaptive, fineness 40, anisotropy 0.5
            """,
            strategy.ToString()
        );
        Assert.All(Strategies.All, named => Assert.DoesNotMatch("[{@]|[a-z][A-Z]", named.ToString()));
    }

    private sealed record LastOnly : ISchedule
    {
        public IEnumerable<int> Turns(
            System.Collections.Immutable.ImmutableArray<PortfolioMember> members,
            State state
        ) => [members.Length - 1];
    }
}
