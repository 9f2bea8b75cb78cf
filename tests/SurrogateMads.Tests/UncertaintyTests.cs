namespace SurrogateMads.Tests;

/// <summary>Robust formulations.</summary>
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
}
