namespace SurrogateMads.Tests;

/// <summary>What goes wrong for users of blackbox optimisers, under every strategy that needs nothing more.</summary>
public class UserCases
{
    public static TheoryData<string> Names { get; } =
    [.. Strategies.All.Except([Strategies.Static, Strategies.Hqm, Strategies.Strawman]).Select(s => s.Name)];

    [Theory, MemberData(nameof(Names))]
    public void A_delegate_that_throws_fails_one_point(string strategy)
    {
        int calls = 0;
        var result = Run(
            strategy,
            Box(2),
            x => ++calls == 3 ? throw new IOException("licence server is down") : Rosenbrock(x),
            20
        );
        Assert.Equal(20, calls);
        Assert.Equal(
            new Outcome.Failure("licence server is down"),
            Assert.Single(result.History, t => t.Values is null).Outcome
        );
    }

    [Theory, MemberData(nameof(Names))]
    public void The_optimum_may_lie_on_the_edge_of_failure(string strategy)
    {
        var result = Run(
            strategy,
            new Problem([Variable.Real()]).StartingAt([0]),
            x => x[0] > 0.5 ? double.NaN : Square(x[0] - 1),
            100
        );
        Assert.InRange(result.Best!.X[0], 0.499, 0.5);
        Assert.Distinct(result.History.Select(t => t.X));
    }

    [Fact]
    public void A_failed_start_leads_to_a_sample_and_a_stated_number_of_failures_to_giving_up()
    {
        var found = Run(
            "default",
            Box(2).StartingAt([9, 9]),
            x => x[0] > 0 ? double.NaN : Square(x[0] + 1) + Square(x[1]),
            100
        );
        Assert.Equal([Origins.Start, Origins.Sample], found.History.Take(2).Select(t => t.Origin));
        Assert.InRange(found.Best!.Objective, 0, 1e-3);

        var lost = Optimizer.Minimize(
            Box(2).StartingAt([9, 9]),
            double (x) => throw new IOException("no mesh file"),
            new() { MaxFailedStarts = 15 }
        );
        Assert.Equal((15, StopKind.NoWorkingPoint), (lost.Evaluations, lost.StopReason.Kind));
        Assert.Matches("15 evaluations.*no mesh file", lost.StopReason.Message);
    }

    [Fact]
    public void A_warm_start_repeats_nothing_starts_at_the_best_and_feeds_the_models()
    {
        double[] known = [-9, -4, 1, 6, 8];
        Problem problem = Box(1).Knowing(known.Select(x => new Evaluation([x], Outcome.Of(Square(x - 3)))));
        Assert.Equal([1], Mads.Start(problem, Strategies.Quad).Barrier.Feasible!.X);

        var result = Run("quad", problem, x => Square(x[0] - 3), 10);
        Assert.Equal(("quadratic", 3), (result.History[5].Origin, result.History[5].X[0]));
        Assert.Equal((10, 15), (result.Evaluations, result.History.DistinctBy(t => t.X).Count()));
    }

    [Fact]
    public void A_known_point_outside_the_bounds_is_never_the_result() =>
        Assert.Equal(
            -10,
            Run("quad", Box(1).Knowing(new Evaluation([-50], Outcome.Of(-50))), x => x[0], 30).Best!.X[0]
        );

    [Theory, MemberData(nameof(Names))]
    public void No_point_leaves_the_bounds(string strategy)
    {
        var result = Run(
            strategy,
            Problem.Within([0], [1]).StartingAt([0.77]),
            x => x[0] is < 0 or > 1 ? double.NaN : Math.Sqrt(x[0]),
            50
        );
        Assert.All(result.History, trial => Assert.NotNull(trial.Values));
        Assert.Equal(0, result.Best!.Objective);
    }

    [Theory, MemberData(nameof(Names))]
    public void A_fixed_variable_is_always_sent(string strategy)
    {
        var result = Run(strategy, Problem.Within([-5, 2, -5], [5, 2, 5]), x => x.Sum(Square), 40);
        Assert.All(result.History, trial => Assert.Equal((3, 2), (trial.X.Count, trial.X[1])));
    }

    [Theory, MemberData(nameof(Names))]
    public void One_variable_and_no_start_point(string strategy)
    {
        var result = Run(strategy, Box(1), x => Square(x[0] - 3), 100);
        Assert.Equal(Origins.Sample, result.History[0].Origin);
        Assert.Equal(3, result.Best!.X[0], 1e-3);
    }

    [Theory, MemberData(nameof(Names))]
    public void Huge_values_do_not_hide_the_best_row(string strategy)
    {
        var result = Run(strategy, Box(1).StartingAt([5]), x => x[0] >= 0 ? x[0] : 1e300, 60);
        Assert.Equal(result.History.MinBy(t => t.Objective), result.Best);
        Assert.InRange(result.Best!.Objective, 0, 0.01);
    }

    [Theory, MemberData(nameof(Names))]
    public void A_budget_of_five_makes_five_calls(string strategy)
    {
        var result = Run(strategy, Box(2).StartingAt([-1.2, 1]), Rosenbrock, 5);
        Assert.Equal((5, StopKind.Evaluations), (result.History.Count, result.StopReason.Kind));
        Assert.Equal(result.History.Min(t => t.Objective), result.Best!.Objective);
    }

    [Theory, MemberData(nameof(Names))]
    public void An_infeasible_start_with_a_better_objective_is_not_the_result(string strategy)
    {
        Problem problem = Problem.Within([-10], [10], constraints: 1).StartingAt([-4], [3]);
        var result = Optimizer.Minimize(
            problem,
            x => Outcome.Of(x[0], 2 - x[0]),
            new() { MaxEvaluations = 100 },
            Strategies.Named(strategy)
        );
        Assert.InRange(result.Best!.X[0], 2, 2.01);
    }

    [Theory, MemberData(nameof(Names))]
    public void A_start_beyond_an_extreme_barrier_gets_a_first_phase(string strategy)
    {
        Problem problem = new Problem(Box(2).Variables, [Output.ExtremeBarrier, Output.Objective]).StartingAt([-8, -8]);
        var result = Optimizer.Minimize(
            problem,
            x => Outcome.Of(Square(x[0] - 5) + Square(x[1] - 5) - 1, x[0]),
            new() { MaxEvaluations = 300 },
            Strategies.Named(strategy)
        );
        Assert.InRange(result.Best!.Objective, 4, 4.05);
    }

    [Theory, MemberData(nameof(Names))]
    public void Crowded_and_contradictory_known_points_do_not_break_the_models(string strategy)
    {
        var crowded = new Draw(2, 1)
            .Points(30)
            .Select(d => Point.Of(1 + 1e-12 * d[0], 1 + 1e-12 * d[1]))
            .Select(x => new Evaluation(x, Outcome.Of(x.Sum(Square))));
        var repeated = ((double[])[7, 8, 9]).Select(f => new Evaluation([2, 2], Outcome.Of(f)));
        Assert.InRange(
            Run(strategy, Box(2).Knowing([.. crowded, .. repeated]), x => x.Sum(Square), 120).Best!.Objective,
            0,
            1e-3
        );
    }

    [Theory, MemberData(nameof(Names))]
    public void On_a_grid_each_ask_is_new_until_none_is_left(string strategy)
    {
        var problem = new Problem(
            [Variable.Granular(0.1, 0, 1), Variable.Granular(0.1, 0, 1)],
            [Output.Objective, Output.ExtremeBarrier]
        );
        var result = Optimizer.Minimize(
            problem.StartingAt([1, 1]),
            x => Outcome.Of(x[0] + 2 * x[1], 0.45 - x[1]),
            new() { MaxEvaluations = 500 },
            Strategies.Named(strategy)
        );
        Assert.Distinct(result.History.Select(t => t.X));
        Assert.Equal(StopKind.Exhausted, result.StopReason.Kind);
        Assert.Equal([0, 0.5], result.Best!.X);
    }

    [Fact]
    public void Runs_at_once_equal_their_solo_runs()
    {
        History[] together = [.. Enumerable.Range(0, 4).AsParallel().AsOrdered().Select(Solo)];
        Assert.All(together.Index(), run => Assert.Equal(Solo(run.Index), run.Item));

        static History Solo(int seed) =>
            Optimizer.Minimize(Box(2), Rosenbrock, new() { MaxEvaluations = 150 }, seed: seed).History;
    }

    [Theory, MemberData(nameof(Names))]
    public void Without_a_budget_the_reason_names_the_criterion_its_value_and_its_setting(string strategy) =>
        Assert.Matches(
            @"frame size is down to \d.*MinFrameSize",
            Run(strategy, Box(1).StartingAt([5]), x => Square(x[0]), null).StopReason.Message
        );

    [Fact]
    public void A_least_mesh_size_does_not_stop_the_default_for_its_fine_first_mesh()
    {
        var result = Optimizer.Minimize(Box(2).StartingAt([-1.2, 1]), Rosenbrock, new() { MinMeshSize = [1e-6] });
        Assert.Contains("MinMeshSize", result.StopReason.Message);
        Assert.InRange(result.Best!.Objective, 0, 1e-8);
    }

    [Fact]
    public void A_least_frame_size_ends_the_run()
    {
        var result = Optimizer.Minimize(Box(2), x => x.Sum(Square), new() { MinFrameSize = [1e-3] }, Strategies.Mads);
        Assert.Equal(StopKind.FrameSize, result.StopReason.Kind);
        Assert.InRange(result.State.Mesh.FrameSize.Max(), 5e-4, 1e-3);
    }

    [Theory, MemberData(nameof(Names))]
    public void A_target_ends_the_run_at_the_first_value_that_meets_it(string strategy)
    {
        var result = Optimizer.Minimize(
            Box(1).StartingAt([5]),
            x => Square(x[0]),
            new() { Target = 0.01 },
            Strategies.Named(strategy)
        );
        Assert.Equal(StopKind.Target, result.StopReason.Kind);
        Assert.Equal(result.History[^1], Assert.Single(result.History, t => t.Objective <= 0.01));
    }

    [Theory, MemberData(nameof(Names))]
    public void Scales_from_1e_minus_20_to_1e20_give_the_same_run(string strategy)
    {
        // Powers of two scale without rounding, so the runs must agree to the last bit.
        Assert.Equal(Scaled(0), Scaled(-66));
        Assert.Equal(Scaled(0), Scaled(66));

        IEnumerable<(double, double)> Scaled(int exponent)
        {
            double s = Math.ScaleB(1, exponent);
            var problem = new Problem(
                [Variable.Real(-3 * s, 4 * s), Variable.Real()],
                [Output.Objective, Output.ProgressiveBarrier]
            );
            var result = Optimizer.Minimize(
                problem.StartingAt([-1.2 * s, s]),
                x => Outcome.Of(s * Rosenbrock([x[0] / s, x[1] / s]), x[0] + x[1] - s),
                new() { MaxEvaluations = 100 },
                Strategies.Named(strategy)
            );
            return result.History.Select(t => (t.X[0] / s, t.X[1] / s));
        }
    }

    private static Result Run(string strategy, Problem problem, Func<Point, double> objective, int? budget) =>
        Optimizer.Minimize(problem, objective, new() { MaxEvaluations = budget }, Strategies.Named(strategy));

    private static Problem Box(int n) => Problem.Within([.. Vec.Filled(n, -10)], [.. Vec.Filled(n, 10)]);

    private static double Square(double value) => value * value;

    private static double Rosenbrock(Point x) => 100 * Square(x[1] - x[0] * x[0]) + Square(1 - x[0]);
}
