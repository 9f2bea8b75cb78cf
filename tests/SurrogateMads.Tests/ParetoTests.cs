namespace SurrogateMads.Tests;

public class ParetoTests
{
    private static readonly Problem Plane = new(
        [Variable.Real(-4, 4), Variable.Real(-4, 4)],
        [Output.Objective, Output.Objective]
    );

    [Seeded]
    public void The_hypervolume_agrees_with_inclusion_and_exclusion(Draw draw)
    {
        Point[] points = new Draw(Math.Min(draw.Dimension, 4), draw.Seed).Points(6);
        Point reference = [.. points[0].Select(_ => 0.8)];
        double expected = Enumerable
            .Range(1, points.Length)
            .Sum(size =>
                (size % 2 == 1 ? 1 : -1)
                * Oracles
                    .Subsets(points.Length, size)
                    .Sum(subset =>
                        reference
                            .Select((limit, i) => Math.Max(0, limit - subset.Max(k => points[k][i])))
                            .Aggregate((a, b) => a * b)
                    )
            );
        Assert.Equal(expected, Pareto.Hypervolume(points, reference), 1e-12);
    }

    [Theory, MemberData(nameof(UserCases.Names), MemberType = typeof(UserCases))]
    public void Every_strategy_finds_a_front_that_is_the_undominated_part_of_its_history(string strategy)
    {
        var result = Optimizer.Minimize(Plane, TwoBowls, new() { MaxEvaluations = 150 }, Strategies.Named(strategy));
        var undominated = result.History.Where(a =>
            !result.History.Any(b =>
                b.Objectives[0] <= a.Objectives[0]
                && b.Objectives[1] <= a.Objectives[1]
                && (!b.Objectives.Equals(a.Objectives) || b.Index < a.Index)
            )
        );

        Assert.Equal(undominated.OrderBy(trial => trial.Objective), result.Front);
        Assert.Equal(150, result.History.DistinctBy(trial => trial.X).Count());

        // The true front is f₂ = (2 - √f₁)², which leaves 16 - 8/3 of the square up to (4, 4).
        Assert.InRange(
            Pareto.Hypervolume(result.Front.Select(trial => trial.Objectives), [4, 4]) / (16 - 8 / 3.0),
            0.88,
            1
        );
    }

    [Fact]
    public void A_thinned_front_has_its_ends_and_even_gaps_and_no_twins()
    {
        // On the line f₁ + f₂ = 1, with a crowd near one end.
        var known = Enumerable
            .Range(0, 101)
            .Select(k => Math.Pow(k / 100.0, 4))
            .Select(t => new Evaluation([t, 0], Outcome.Of(t, 1 - t)));
        var result = new Result(Mads.Start(Plane.Knowing(known), Strategies.Mads));
        Assert.InRange(
            result.ThinnedFront(5).Select(trial => trial.Objective).ToArray().Distance([0, 0.25, 0.5, 0.75, 1]),
            0,
            0.03
        );
        double[] all = [.. result.ThinnedFront(1000).Select(trial => trial.Objective)];
        Assert.InRange(all.Zip(all.Skip(1), (a, b) => b - a).Min() * Math.Sqrt(2), 0.01, 0.02);
    }

    [Fact]
    public void Objectives_that_agree_give_one_point()
    {
        var result = Optimizer.Minimize(
            Plane,
            x => Outcome.Of(x.Sum(c => Math.Pow(c - 1, 2)), Math.Pow(x[0] - 1, 2) + 5 * Math.Pow(x[1] - 1, 2) + 3),
            new() { MaxEvaluations = 200 }
        );
        Assert.All(Assert.Single(result.Front).X, coordinate => Assert.Equal(1, coordinate, 1e-3));
    }

    [Fact]
    public void Without_a_budget_or_on_a_small_grid_the_run_ends_by_itself()
    {
        Assert.Contains("100 scalarisations", Optimizer.Minimize(Plane, TwoBowls).StopReason.Message);
        var grid = Optimizer.Minimize(
            new Problem([Variable.Integer(-2, 2), Variable.Integer(-1, 1)], Plane.Outputs),
            TwoBowls,
            new() { MaxEvaluations = 99 }
        );
        Assert.Equal(StopKind.Exhausted, grid.StopReason.Kind);
        Assert.Equal(
            [
                [1, 0],
                [0, 0],
                [-1, 0],
            ],
            grid.Front.Select(trial => trial.X)
        );
    }

    [Fact]
    public void Search_and_poll_can_be_stepped_by_hand()
    {
        State state = Mads.Start(Plane, Strategies.Quad, stopping: new() { MaxEvaluations = 120 });
        for (int round = 0; round < 200 && state.StopReason is null; round++)
            state = Evaluate(Mads.Poll(Evaluate(Mads.Search(state))));
        Assert.Equal(120, state.Evaluations);
        Assert.InRange(state.Front.Length, 6, 120);

        static State Evaluate(Proposal step) =>
            Mads.Update(step.State, step.Candidates.Select(c => new Evaluation(c.X, TwoBowls(c.X))));
    }

    private static Outcome TwoBowls(Point x) =>
        Outcome.Of(Math.Pow(x[0] - 1, 2) + x[1] * x[1], Math.Pow(x[0] + 1, 2) + x[1] * x[1]);
}
