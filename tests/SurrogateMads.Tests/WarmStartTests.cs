namespace SurrogateMads.Tests;

public class WarmStartTests
{
    [Fact]
    public void The_models_find_the_best_points_neighbours_in_a_long_file()
    {
        // The bowl is exact only near its minimum, and the points there are scattered through the file.
        var random = new Random(1);
        Point[] near =
        [
            [1.1, 2],
            [1.3, 2.1],
            [0.8, 2.2],
            [1.2, 1.7],
            [0.7, 1.8],
            [1, 2.3],
            [1.25, 2.25],
        ];
        var known = Enumerable
            .Range(0, 7000)
            .Select(k =>
                k % 1000 == 0 ? near[k / 1000] : [20 + 70 * random.NextDouble(), 20 + 70 * random.NextDouble()]
            )
            .Select(x => new Evaluation(x, Outcome.Of(x[0] < 10 ? Math.Pow(x[0] - 1, 2) + Math.Pow(x[1] - 2, 2) : 9)));
        Strategy modelled = Strategies.Default with { Searches = [Searches.Quadratic] };

        State start = Mads.Start(Problem.Within([0, 0], [100, 100]).Knowing(known), modelled);

        Point next = Mads.Ask(start).Candidates[0].X;
        Assert.Equal([1, 2], next.Select(c => Math.Round(c, 5)));
    }

    [Fact]
    public void Points_with_another_fixed_value_change_nothing()
    {
        var problem = new Problem([Variable.Real(-5, 5), Variable.Fixed(2)]).StartingAt([3, 2]);
        var elsewhere = Enumerable.Range(0, 9).Select(k => new Evaluation([k / 2.0, 7], Outcome.Of(-100 * k)));

        Assert.Equal(Run(problem), Run(problem.Knowing(elsewhere)));

        static Point[] Run(Problem problem) =>
            [
                .. Optimizer
                    .Minimize(problem, x => Math.Cosh(x[0] - 1), new() { MaxEvaluations = 20 }, Strategies.Quad)
                    .History.TakeLast(20)
                    .Select(trial => trial.X),
            ];
    }

    [Fact]
    public void A_known_point_that_rounding_took_off_its_grid_is_not_run_again()
    {
        var problem = new Problem([Variable.Granular(0.1, 0, 1)])
            .StartingAt([0.3])
            .Knowing(new Evaluation([0.1 + 0.2], Outcome.Of(1)));

        Assert.NotEqual([0.3], Mads.Ask(Mads.Start(problem, Strategies.Mads)).Candidates[0].X);
    }

    [Fact]
    public void A_blackbox_that_counts_nothing_still_ends()
    {
        var problem = new Problem([Variable.Real(-5, 5)], [Output.Objective, Output.Counted]).StartingAt([3]);

        Result result = Optimizer.Minimize(problem, x => Outcome.Of(x[0] * x[0], 0), new() { MaxEvaluations = 2 });

        Assert.Equal((200, 0), (result.Evaluations, result.State.Spent));
    }
}
