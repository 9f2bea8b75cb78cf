using System.Globalization;

namespace SurrogateMads.Tests;

/// <summary>The maps between the user's units and a run's: logarithms, digits and directions.</summary>
public class ScaleTests
{
    [Fact]
    public void Variables_that_span_decades_get_a_log_scale_with_nothing_said()
    {
        double[] best = [3e-7, 2e-3, 50];
        Problem problem = Problem.Within([1e-10, 1e-6, 1e-2], [1, 1e3, 1e7]).StartingAt([1e-3, 1, 1e3]);
        var result = Optimizer.Minimize(
            problem,
            x => x.Select((value, i) => Math.Pow(Math.Log(value / best[i]), 2)).Sum(),
            new() { MaxEvaluations = 150 }
        );
        Assert.All(problem.Free, i => Assert.True(problem.IsLogarithmic(i)));
        Assert.InRange(result.Best!.Objective, 0, 0.01);
    }

    [Fact]
    public void A_tiny_lower_bound_that_only_means_positive_does_not()
    {
        Problem problem = Problem.Within([0.001], [6.5]).StartingAt([1]);
        var result = Optimizer.Minimize(
            problem,
            x => -Math.Exp(-Math.Pow((x[0] - 5) / 0.2, 2)),
            new() { MaxEvaluations = 40 }
        );
        Assert.False(problem.IsLogarithmic(0));
        Assert.Equal(5, result.Best!.X[0], 0.01);
    }

    [Theory]
    [InlineData(1e3, 1e7, 4.7e5, true)]
    [InlineData(1e-12, 1, 1e-3, true)]
    [InlineData(1e-10, 100, 1, false)]
    [InlineData(1, 100, 1, false)]
    public void The_start_tells_decades_from_a_bound_that_means_positive(
        double lower,
        double upper,
        double start,
        bool isLog
    ) => Assert.Equal(isLog, Problem.Within([lower], [upper]).StartingAt([start]).IsLogarithmic(0));

    [Theory]
    [InlineData("mads")]
    [InlineData("smf")]
    [InlineData("quad")]
    public void A_run_on_a_log_scale_is_the_run_of_a_user_who_takes_logarithms(string strategy)
    {
        Variable decades = Variable.Real(Math.Exp(-8), Math.Exp(12)) with { Scale = VariableScale.Logarithmic };
        History logged = Run(new Problem([decades, decades]).StartingAt([Math.Exp(3), Math.Exp(-1)]), Math.Log),
            byHand = Run(Problem.Within([-8, -8], [12, 12]).StartingAt([3, -1]), u => u);
        Assert.All(logged.Zip(byHand), pair =>
            Assert.InRange(pair.Second.X.ToArray().Distance([.. pair.First.X.Select(x => Math.Log(x))]), 0, 1e-9)
        );

        History Run(Problem problem, Func<double, double> log) =>
            Optimizer
                .Minimize(
                    problem,
                    x => Math.Pow(log(x[0]) - 0.371, 2) + 3.3 * Math.Cosh(log(x[1]) / 3 + 1.13),
                    new() { MaxEvaluations = 20 },
                    Strategies.Named(strategy)
                )
                .History;
    }

    [Theory]
    [InlineData("default")]
    [InlineData("descent")]
    [InlineData("mads")]
    public void Whole_numbers_and_rounded_digits_reach_their_best_value_on_a_log_scale(string strategy)
    {
        var problem = new Problem([
            Variable.Integer(1, 1e6) with
            {
                Scale = VariableScale.Logarithmic,
            },
            Variable.Real(1.2345e-9, 9.876e-3) with
            {
                Scale = VariableScale.Logarithmic,
                Digits = 2,
            },
        ]).StartingAt([50_000, 1.26e-4]);
        var result = Optimizer.Minimize(
            problem,
            x => Math.Pow(Math.Log(x[0] / 7.2), 2) + Math.Pow(Math.Log(x[1] / 4.68e-7), 2),
            new() { MaxEvaluations = 200 },
            Strategies.Named(strategy)
        );
        Assert.Equal((1.3e-9, 9.8e-3), (problem.Variables[1].Lower, problem.Variables[1].Upper));
        Assert.Equal([7, 4.7e-7], result.Best!.X);
        Assert.Distinct(
            result
                .History.Where(t => t.Origin != Origins.Replicate)
                .Select(t => (t.X[0], t.X[1].ToString("E1", CultureInfo.InvariantCulture)))
        );
    }

    [Fact]
    public void A_frame_of_the_logarithm_is_told_in_the_variables_own_units()
    {
        Mesh mesh = Mads.Start(Problem.Within([1], [Math.Exp(20)]).StartingAt([30]), Strategies.Mads).Mesh;
        Assert.Equal(2, mesh.FrameSize[0], 1e-12);
        Assert.Equal(60, mesh.InOwnUnits(mesh.FrameSize)[0], 1e-10);
    }

    [Fact]
    public void A_maximised_objective_keeps_its_sign_in_the_target_and_in_words()
    {
        var result = Optimizer.Minimize(
            new Problem([Variable.Integer(-9, 9)], [Output.Maximized]).StartingAt([-8]),
            x => 10 - Math.Abs(x[0] - 2),
            new() { Target = 10 }
        );
        Assert.Equal(
            (StopKind.Target, -10, 10),
            (result.StopReason.Kind, result.Best!.Objective, result.Best.StatedObjectives[0])
        );
        Assert.Contains("f = 10 at (2)", result.ToString());
        Assert.Contains("objective 10 meets the target of 10", result.ToString());
    }

    [Fact]
    public void A_log_scale_needs_a_positive_lower_bound() =>
        Assert.Contains(
            "'gap' needs a positive lower bound",
            Assert
                .Throws<ArgumentException>(() => Variable.Real(0, 1, "gap") with { Scale = VariableScale.Logarithmic })
                .Message
        );
}
