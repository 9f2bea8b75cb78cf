namespace SurrogateMads.Tests;

/// <summary>No legal problem, however unkind, stops a run before its time.</summary>
public class HostileTests
{
    private static readonly Problem Box = Problem.Within([-5, -5], [5, 5]);

    [Theory, InlineData("default"), InlineData("mads"), InlineData("quad"), InlineData("hqm")]
    public void A_run_keeps_its_budget_and_its_best_point(string name)
    {
        for (int seed = 0; seed < 25; seed++)
        {
            State end = new HostileProblem(seed, withSurrogate: name == "hqm").Run(Strategies.Named(name), seed, 60);

            Assert.InRange(end.Spent, 0, 60);
            if (end.Problem is { IsNoisy: false } && end.Barrier.Feasible is { Objectives.Count: 1 } best)
                Assert.Equal(
                    end.History.Where(trial => trial.IsFeasible).Min(trial => trial.Objective),
                    best.Objective
                );
        }
    }

    [Theory, InlineData(7), InlineData(9), InlineData(13)]
    public void A_line_search_crosses_a_strip_that_a_cheap_constraint_forbids(int seed)
    {
        Output strip = Output.ExtremeBarrier.ComputedBy(x => Math.Abs(x[0]) is > 1 and < 2 ? 1 : 0);

        Result result = Optimizer.Minimize(
            new Problem(Box.Variables, [Output.Objective, strip]),
            x => Math.Pow(Math.Abs(x[0] - 0.5), 1.5) + 3 * Math.Pow(x[1] - x[0], 2) - 2 * Math.Cos(3 * x[0]),
            new() { MaxEvaluations = 300 },
            seed: seed
        );

        // At the origin, f = 0.5^1.5 − 2.
        Assert.InRange(result.Best!.Objective, -2, Math.Pow(0.5, 1.5) - 2);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void An_objective_of_minus_infinity_is_the_best(int seed)
    {
        Result result = Optimizer.Minimize(
            Box.StartingAt([2, 2]),
            x => x[0] < -4 ? double.NegativeInfinity : x.Sum(c => (c - 1) * (c - 1)),
            new() { MaxEvaluations = 300 },
            seed: seed
        );

        Assert.Equal(double.NegativeInfinity, result.Best!.Objective);
    }

    [Fact]
    public void Models_fit_outputs_whose_range_overflows()
    {
        double[] values = [double.MaxValue, double.MinValue, 0, 1, double.MinValue, 2];
        var samples = new Samples(values.Select((_, k) => Point.Of(k)), values);
        var hybrid = new HybridModel(new QuadraticModel(), x => Point.Of(values[(int)x[0]]));

        double tree = new DynamicTreeModel().Fit(samples).Predict([2]).Mean[0];
        double line = hybrid.Fit(new(samples.Points, samples.Points)).Predict([2]).Mean[0];

        Assert.True(double.IsFinite(tree));
        Assert.Equal(2, line, 1e-6);
    }
}
