namespace SurrogateMads.Tests;

public class NoiseTests
{
    private static readonly Problem Line = Problem.Within([-5], [5]),
        Cube = Problem.Within([-5, -5, -5], [5, 5, 5]).StartingAt([3, 3, 3]);

    [Theory]
    [InlineData("default", 0.1)]
    [InlineData("mads", 0.4)]
    public void A_noisy_result_is_an_estimate_whose_error_is_honest(string strategy, double worst)
    {
        Result[] runs = [.. Enumerable.Range(1, 40).Select(seed => NoisySphere(Cube.WithNoise(), 100, seed, strategy))];

        // The luckiest draw is some 0.6 too low; the estimates' errors average 0, and are as large as they say.
        double[] errors = [.. runs.Select(run => run.Best!.Objective - Sphere(run.Best.X))];
        Assert.Equal(0, errors.Average(), 0.05);
        Assert.InRange(
            Math.Sqrt(errors.Average(e => e * e)) / runs.Average(run => run.Estimate!.StandardError),
            0.6,
            1.3
        );
        Assert.InRange(errors.Zip(runs).Count(run => Math.Abs(run.First) <= run.Second.Estimate!.Margin), 36, 40);
        Assert.InRange(runs.Average(run => Sphere(run.Best!.X)), 0, worst);
        Assert.All(runs, run => Assert.Empty(run.Warnings));
    }

    [Theory]
    [InlineData(12)]
    [InlineData(40)]
    [InlineData(null)]
    public void A_small_budget_or_none_still_ends_with_an_estimate(int? budget)
    {
        Result result = NoisySphere(Line.WithNoise(), budget, seed: 1);
        Assert.InRange(result.Estimate!.Draws, 2, 20);
        Assert.Contains("standard error", result.ToString());
    }

    [Theory]
    [InlineData("default")]
    [InlineData("mads")]
    public void On_a_small_grid_the_budget_goes_to_repeats(string strategy)
    {
        Result result = NoisySphere(
            new Problem([Variable.Integer(-3, 3)]).StartingAt([3]).WithNoise(),
            60,
            1,
            strategy
        );
        Assert.Equal((60, 0), (result.Evaluations, result.Estimate!.Mean.X[0]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Noise_that_nobody_declared_gets_a_warning_and_an_honest_value(int seed)
    {
        Result result = NoisySphere(Cube, 120, seed);
        Assert.Contains("BB_NOISY", Assert.Single(result.Warnings));
        Assert.Equal(Sphere(result.Best!.X), result.Best.Objective, 3 * result.Estimate!.StandardError);
        Assert.InRange(Sphere(result.Best.X), 0, 0.2);
    }

    [Theory]
    [InlineData(57)]
    [InlineData(90)]
    [InlineData(108)]
    public void The_lead_notices_noise_that_its_model_takes_for_detail(int seed) =>
        Assert.Contains("BB_NOISY", Assert.Single(NoisySphere(Cube, 120, seed).Warnings));

    [Theory]
    [InlineData("default")]
    [InlineData("descent")]
    public void A_deterministic_function_however_rough_gets_one_repeat_and_no_warning(string strategy)
    {
        var result = Optimizer.Minimize(
            Cube,
            x => Sphere(x) + 0.5 * Math.Sin(1e12 * (x[0] + 2 * x[1] + 3 * x[2])),
            new() { MaxEvaluations = 200 },
            Strategies.Named(strategy)
        );
        Assert.Single(result.History, trial => trial.Origin == Origins.Replicate);
        Assert.Equal((0, null), (result.Warnings.Length, result.Estimate));
    }

    [Fact]
    public void The_incumbent_is_never_the_luckiest_draw()
    {
        var random = new RandomSource(4);
        var known = Enumerable
            .Range(0, 41)
            .Select(k => k / 4.0 - 5)
            .Select(x => new Evaluation([x], Outcome.Of(x * x / 4 + 0.5 * random.Normal() - (x == 2 ? 2.5 : 0))));
        State state = Mads.Start(Line.WithNoise().Knowing(known), Strategies.Mads);
        Assert.Equal([2], state.History.MinBy(trial => trial.Objective)!.X);
        Assert.Equal(0, state.Barrier.Feasible!.X[0], 0.8);
    }

    [Theory]
    [InlineData(0.2, 0.25)]
    [InlineData(0, 0.05)]
    public void A_constraint_holds_in_truth_with_room_for_its_own_noise(double deviation, double room)
    {
        Problem problem = Problem.Within([-5, -5], [5, 5], constraints: 1).StartingAt([4, 3]).WithNoise();
        Point[] ends =
        [
            .. Enumerable
                .Range(1, 8)
                .Select(seed =>
                {
                    var random = new RandomSource(seed);
                    return Optimizer
                        .Minimize(
                            problem,
                            x =>
                                Outcome.Of(
                                    Sphere(x) + 0.1 * random.Normal(),
                                    2 - x[0] - x[1] + deviation * random.Normal()
                                ),
                            new() { MaxEvaluations = 120 },
                            seed: seed
                        )
                        .Closest!.X;
                }),
        ];
        Assert.All(ends, x => Assert.InRange(x.Sum(), 2, 2.5));
        Assert.InRange(ends.Average(x => x.Sum()) - 2, deviation / 4, room);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_noisy_front_is_of_means_that_are_nearer_the_truth_than_the_draws(bool isDeclared)
    {
        var random = new RandomSource(1);
        var problem = new Problem([Variable.Real(-4, 4), Variable.Real(-4, 4)], [Output.Objective, Output.Objective]);
        var result = Optimizer.Minimize(
            isDeclared ? problem.WithNoise() : problem,
            x => Outcome.Of([.. Bowls(x).Select(f => f + 0.3 * random.Normal())]),
            new() { MaxEvaluations = 150 }
        );
        Assert.InRange(result.Front.Average(trial => trial.Objectives.ToArray().Distance(Bowls(trial.X))), 0, 0.2);

        // The true front leaves 16 - 8/3 of the square up to (4, 4).
        Assert.InRange(
            Pareto.Hypervolume(result.Front.Select(trial => Point.Of(Bowls(trial.X))), [4, 4]) / (16 - 8 / 3.0),
            0.9,
            1
        );

        static double[] Bowls(Point x) => [Sphere([x[0] - 1, x[1]]), Sphere([x[0] + 1, x[1]])];
    }

    [Fact]
    public void Noise_is_noticed_among_categories_and_with_workers()
    {
        var random = new RandomSource(1);
        var problem = new Problem([Variable.Categorical(3), .. Cube.Variables.Skip(1)]).StartingAt([0, 3, 3]);
        State state = Mads.Start(problem, Strategies.Default, stopping: new() { MaxEvaluations = 200 });
        while (state.StopReason is null)
        {
            state = Mads.Ask(state, 4 - state.Pending.Length).State;
            Point x = state.Pending[random.Below(state.Pending.Length)].X;
            state = Mads.Tell(
                state,
                new Evaluation(x, Outcome.Of(Sphere([x[0] - 2, x[1], x[2]]) + 0.2 * random.Normal()))
            );
        }

        var result = new Result(state);
        Assert.Contains("BB_NOISY", Assert.Single(result.Warnings));
        Assert.InRange(result.Estimate!.Mean.X.ToArray().Distance([2, 0, 0]), 0, 0.4);
    }

    private static double Sphere(Point x) => x.Sum(c => c * c);

    private static Result NoisySphere(Problem problem, int? budget, int seed, string strategy = "default")
    {
        var random = new RandomSource(100 + seed);
        return Optimizer.Minimize(
            problem,
            x => Sphere(x) + 0.3 * random.Normal(),
            new() { MaxEvaluations = budget },
            Strategies.Named(strategy),
            seed
        );
    }
}
