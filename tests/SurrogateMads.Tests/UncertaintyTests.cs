namespace SurrogateMads.Tests;

/// <summary>Robust formulations and random noise.</summary>
public class UncertaintyTests
{
    private static readonly Problem Line = Problem.Within([-5], [5]);

    [Fact]
    public void The_robust_run_picks_the_broad_optimum_where_the_plain_one_picks_the_narrow()
    {
        static double Wells(double x) =>
            -Math.Exp(-Math.Pow(x - 2, 2) / 4) - 1.5 * Math.Exp(-Math.Pow(x + 2, 2) / 0.05);
        Problem problem = Line.StartingAt([-1.8]);
        Assert.Equal(-2, Optimizer.Minimize(problem, x => Wells(x[0]), new() { MaxEvaluations = 80 }).Best!.X[0], 0.01);

        var robust = new RobustProblem(problem, [UncertainInput.Gaussian(0, 0.5)], [Statistic.Mean]);
        var seen = new List<Point>();
        var result = Optimizer.Minimize(
            robust.Problem,
            robust.Blackbox(
                (x, u) =>
                {
                    seen.Add(u);
                    return Outcome.Of(Wells(x[0] + u[0]));
                }
            ),
            new() { MaxEvaluations = 1610 }
        );
        Assert.Equal(2, result.Best!.X[0], 0.01);
        Assert.Equal((1600, 1600), (seen.Count, result.Evaluations));
        Assert.All(seen.Chunk(20), scenarios => Assert.Equal(robust.Scenarios, scenarios));
    }

    [Fact]
    public void The_statistics_agree_with_the_normal_distribution()
    {
        var robust = new RobustProblem(
            new Problem(Line.Variables, [Output.Objective, Output.Extra, Output.Extra]),
            [UncertainInput.Gaussian(3, 2)],
            [Statistic.Mean, Statistic.MeanPlusDeviations(2), Statistic.Quantile(0.9)],
            scenarios: 1000
        );
        Point values = Assert
            .IsType<Outcome.Success>(robust.Blackbox((_, u) => Outcome.Of(u[0], u[0], u[0]))([0]))
            .Values;
        Assert.InRange(values.ToArray().Distance([3, 7, 3 + 2 * 1.28155]), 0, 0.01);
    }

    [Fact]
    public void A_chance_constraint_leaves_its_share_of_scenarios_unmet()
    {
        var robust = new RobustProblem(
            Problem.Within([-5], [5], constraints: 1),
            [UncertainInput.Uniform(0, 1)],
            [Statistic.Mean, Statistic.Quantile(0.9)],
            100
        );
        var result = Optimizer.Minimize(
            robust.Problem,
            robust.Blackbox((x, u) => Outcome.Of(x[0], u[0] - x[0])),
            new() { MaxEvaluations = 4000 }
        );
        Assert.Equal(90, robust.Scenarios.Count(u => u[0] <= result.Best!.X[0]));
    }

    [Theory]
    [InlineData("default")]
    [InlineData("mads")]
    public void A_noisy_result_is_an_estimate_whose_error_is_honest(string strategy)
    {
        var runs = Enumerable
            .Range(1, 20)
            .Select(seed =>
            {
                var random = new RandomSource(seed);
                Problem problem = Problem.Within([-5, -5], [5, 5]).StartingAt([4, -3]).WithNoise();
                return Optimizer.Minimize(
                    problem,
                    x => Truth(x) + 0.3 * random.Normal(),
                    new() { MaxEvaluations = 300 },
                    Strategies.Named(strategy),
                    seed
                );
            })
            .ToArray();

        // The luckiest draw is some 0.7 too low; the estimates' errors average 0, and are as large as they say.
        double[] errors = [.. runs.Select(run => run.Best!.Objective - Truth(run.Best.X))];
        Assert.Equal(0, errors.Average(), 0.08);
        Assert.InRange(
            Math.Sqrt(errors.Average(e => e * e)) / runs.Average(run => run.Estimate!.StandardError),
            0.6,
            1.6
        );
        Assert.InRange(runs.Average(run => Truth(run.Best!.X)), 0, 0.2);
        Assert.All(
            runs,
            run =>
                Assert.Equal(
                    run.History.Count(trial => trial.Origin != Origins.Replicate),
                    run.History.DistinctBy(trial => trial.X).Count()
                )
        );

        static double Truth(Point x) => x.Sum(c => c * c);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(40)]
    [InlineData(null)]
    public void A_small_budget_or_none_still_ends_with_an_estimate(int? budget)
    {
        var random = new RandomSource(1);
        var result = Optimizer.Minimize(
            Line.WithNoise(),
            x => Math.Abs(x[0]) + 0.1 * random.Normal(),
            new() { MaxEvaluations = budget }
        );
        Assert.InRange(result.Estimate!.Draws, 2, 20);
        Assert.Contains("standard error", result.ToString());
    }
}
