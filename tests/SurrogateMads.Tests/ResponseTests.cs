namespace SurrogateMads.Tests;

/// <summary>Equalities, two-sided constraints and cheap responses.</summary>
public class ResponseTests
{
    private static readonly Variable[] Plane = [Variable.Real(-5, 5), Variable.Real(-5, 5)];

    [Theory]
    [InlineData("default", 1e-6, 1e-5)]
    [InlineData("quad", 1e-4, 1e-2)]
    [InlineData("hierarchical-gp", 1e-3, 1e-2)]
    public void An_equality_is_met_within_its_tolerance(string strategy, double tolerance, double accuracy)
    {
        var problem = new Problem(Plane, [Output.Objective, Output.Equality(tolerance)]).StartingAt([3.3, -1]);
        var result = Optimizer.Minimize(
            problem,
            x => Outcome.Of(x.Sum(c => c * c), x.Sum() - 1),
            new() { MaxEvaluations = 200 },
            Strategies.Named(strategy)
        );
        Assert.InRange(result.Best!.X.Sum() - 1, -tolerance, tolerance);
        Assert.All(result.Best.X, coordinate => Assert.Equal(0.5, coordinate, accuracy));
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(-1, 3)]
    public void Each_side_of_a_constraint_binds(int direction, double limit)
    {
        var problem = new Problem(
            [Variable.Real(-5, 5)],
            [Output.Objective, Output.ProgressiveBarrier.Between(4, 9)]
        ).StartingAt([1]);
        var result = Optimizer.Minimize(
            problem,
            x => Outcome.Of(direction * x[0], x[0] * Math.Abs(x[0])),
            new() { MaxEvaluations = 60 }
        );
        Assert.Equal(limit, result.Best!.X[0], 1e-6);
    }

    [Theory, MemberData(nameof(UserCases.Names), MemberType = typeof(UserCases))]
    public void A_point_beyond_a_cheap_extreme_barrier_is_never_sent_not_even_the_start(string strategy)
    {
        var problem = new Problem(
            Plane,
            [Output.ExtremeBarrier.ComputedBy(x => Math.Pow(x[0] - 3, 2) + x[1] * x[1] - 1), Output.Objective]
        ).StartingAt([-4, 4]);
        var result = Optimizer.Minimize(problem, x => x[0], new() { MaxEvaluations = 60 }, Strategies.Named(strategy));
        Assert.All(
            result.History,
            trial => Assert.InRange(Math.Pow(trial.X[0] - 3, 2) + trial.X[1] * trial.X[1], 0, 1)
        );
        Assert.InRange(result.Best!.Objective, 2, 2.1);
    }

    [Fact]
    public void A_cheap_response_is_computed_exactly_and_never_shown_to_the_model()
    {
        var problem = new Problem(
            Plane,
            [Output.Objective.ComputedBy(x => Math.Abs(x[0])), Output.ProgressiveBarrier]
        ).Knowing(((double[])[-3, 1, 2, 4]).Select(x => new Evaluation([x, x * x / 4], Outcome.Of(-x))));
        TrainingSet training = TrainingSet.Near(Mads.Start(problem, Strategies.HierarchicalGp))!;
        IPredictor fit = training.Fit(new HierarchicalGpModel());

        Assert.Equal(1, training.Expensive(training.Samples).OutputCount);
        Prediction left = fit.Predict([.. training.Chart.ToCoordinates([-4.5, 0])]),
            right = fit.Predict([.. training.Chart.ToCoordinates([4.5, 3])]);
        Assert.Equal((3.5 / Math.Sqrt(1.25), 0), (left.Mean[0], left.Deviation[0]));
        Assert.Equal(left.Mean[0], right.Mean[0]);
    }

    [Fact]
    public void A_cheap_objective_is_minimised_under_an_expensive_constraint()
    {
        var problem = new Problem(Plane, [Output.Objective.ComputedBy(x => x.Sum()), Output.ProgressiveBarrier]);
        var result = Optimizer.Minimize(
            problem,
            x => x.Sum(c => c * c) - 2,
            new() { MaxEvaluations = 60 },
            Strategies.HierarchicalGp
        );
        Assert.Equal(-2, result.Best!.Objective, 1e-2);
    }
}
