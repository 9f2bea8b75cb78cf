namespace SurrogateMads.Tests;

public class ProblemTests
{
    private static readonly Problem Beam = new([
        Variable.Real(1, 2, "width"),
        Variable.Granular(0.25, 0, 5, "height"),
        Variable.Fixed(7),
    ]);

    [Theory]
    [InlineData(new[] { 3, 1.0, 7 }, "Start point 1 has width = 3, outside its bounds [1, 2].")]
    [InlineData(new[] { 1, 1.1, 7 }, "Start point 1 has height = 1.1, which is not a multiple of 0.25.")]
    [InlineData(new[] { 1, 1.0, 8 }, "Start point 1 has x[2] = 8, which is fixed at 7.")]
    [InlineData(new[] { 1, 1.0 }, "Start point 1 has 2 coordinates, and the problem has 3 variables.")]
    public void A_bad_start_is_refused_with_its_place_and_cause(double[] start, string message) =>
        Assert.Equal(message, Assert.Throws<ArgumentException>(() => Beam.StartingAt([1, 1, 7], [.. start])).Message);

    [Fact]
    public void Bad_definitions_are_refused()
    {
        Assert.Contains("'depth'", Assert.Throws<ArgumentException>(() => Variable.Real(2, 1, "depth")).Message);
        Assert.Throws<ArgumentException>(() => Variable.Real(double.NaN, 1));
        Assert.Throws<ArgumentException>(() => Variable.Integer(0.2, 0.8));
        Assert.Throws<ArgumentException>(() => Variable.Granular(0));
        Assert.Throws<ArgumentException>(() => new Problem([]));
        Assert.Throws<ArgumentException>(() => new Problem([Variable.Real()], [Output.ProgressiveBarrier]));
        Assert.Throws<ArgumentException>(() => new Problem([Variable.Real(name: "a"), Variable.Real(name: "a")]));
        Assert.Throws<ArgumentException>(() => new Stopping { MaxEvaluations = -1 });
        Assert.Throws<ArgumentException>(() => Beam.Knowing(new Evaluation([1, 1, 7], Outcome.Of(1, 2))));
    }

    [Fact]
    public void Granular_values_are_the_decimals_that_a_user_would_write()
    {
        var variable = Variable.Granular(0.1, 0.3, 0.75);
        Assert.Equal((0.3, 0.7, 0.6), (variable.Lower, variable.Upper, variable.Nearest(0.62)));
    }

    [Theory]
    [InlineData(3, -1, 9)]
    [InlineData(1e-200, -1, double.Epsilon)]
    [InlineData(-1, 0, 0)]
    [InlineData(-1, 1e-200, double.PositiveInfinity)]
    public void The_violation_is_the_sum_of_squares_and_infinite_past_an_extreme_barrier(
        double soft,
        double hard,
        double h
    )
    {
        var problem = new Problem(
            [Variable.Real()],
            [Output.ProgressiveBarrier, Output.Extra, Output.Objective, Output.ExtremeBarrier]
        );
        var trial = new Trial(0, new([0], Outcome.Of(soft, double.NaN, 5, hard)), Origins.Caller, problem);
        Assert.Equal((5, h), (trial.Objective, trial.Violation));
    }

    [Fact]
    public void NaN_and_a_wrong_count_become_failures()
    {
        Assert.Equal(new Outcome.Failure("Output 0 is NaN."), Beam.Checked(Outcome.Of(double.NaN)));
        Assert.Contains("gave 2 outputs", Assert.IsType<Outcome.Failure>(Beam.Checked(Outcome.Of(1, 2))).Reason);
    }

    [Fact]
    public void Points_that_differ_in_the_sign_of_zero_are_one_point() =>
        Assert.Single(new HashSet<Point> { Point.Of(0.0), Point.Of(-0.0) });
}
