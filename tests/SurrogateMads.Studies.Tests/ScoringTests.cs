namespace SurrogateMads.Studies.Tests;

public class ScoringTests
{
    private static readonly Scorecard Quick = new("quick", [new("a", 1, [2, 4, null, null]), Unsolved("b")]);

    private static readonly Scorecard Steady = new(
        "steady",
        [new("a", 1, [6, 6, null, null]), new("b", 3, [5, 400, null, null])]
    );

    [Fact]
    public void A_trace_keeps_feasible_improvements_within_the_budget()
    {
        Outcome[] outcomes =
        [
            Outcome.Of(0, 2e-8),
            Outcome.Of(11, 1e-8),
            new Outcome.Failure("crash"),
            Outcome.Of(11, -1),
            Outcome.Of(2, 0),
            Outcome.Of(1.005, 0),
            Outcome.Of(1, 0),
        ];
        RunTrace trace = outcomes.Aggregate(RunTrace.Start(6), (soFar, outcome) => soFar.After(outcome));
        Assert.Equal([(2, 11), (5, 2), (6, 1.005)], trace.Improvements);
        Assert.Equal([5, 6, null, null], trace.Hits(new(Start: 11, Best: 1)).ToArray());
    }

    [Fact]
    public void A_hundred_surrogate_calls_cost_one_evaluation()
    {
        RunTrace first = RunTrace.Start(9).AfterSurrogateCalls(99).After(Outcome.Of(2));
        Assert.Equal([(1, 2), (3, 1)], first.AfterSurrogateCalls(1).After(Outcome.Of(1)).Improvements);
    }

    [Theory]
    [InlineData(1e-1, 1, 0)]
    [InlineData(1e-1, 2, 0.5)]
    [InlineData(1e-1, 3, 1)]
    [InlineData(1e-3, 99, 0.5)]
    [InlineData(1e-3, 100, 1)]
    [InlineData(1e-5, 100, 0)]
    public void A_data_profile_counts_in_groups_of_n_plus_one(double tolerance, int groups, double share) =>
        Assert.Equal(share, Steady.DataProfile(tolerance, groups));

    [Fact]
    public void The_area_is_the_mean_height_of_the_profiles()
    {
        Assert.Equal((100 + 99) / 800.0, Quick.Area, 12);
        Assert.Equal((98 + 98 + 99 + 1) / 800.0, Steady.Area, 12);
        Assert.Equal((100 + 99 + 99 + 1) / 800.0, Scorecard.BestOnEachProblem("best", [Quick, Steady]).Area, 12);
    }

    [Fact]
    public void A_performance_profile_compares_with_the_quickest_on_each_problem()
    {
        var profiles = PerformanceProfile.Compare([Quick, Steady], 1e-3);
        Assert.Equal([1, double.PositiveInfinity], profiles[0].Ratios.ToArray());
        Assert.Equal([1, 1.5], profiles[1].Ratios.ToArray());
        Assert.Equal((0.5, 1), (profiles[1].At(1.49), profiles[1].At(1.5)));
        Assert.Equal(0, PerformanceProfile.Compare([Quick, Steady], 1e-7)[0].At(double.PositiveInfinity));
    }

    [Fact]
    public void What_cannot_be_scored_is_refused()
    {
        Assert.Throws<ArgumentException>(() => Quick.DataProfile(1e-2, 1));
        Assert.Throws<ArgumentException>(() => new Scorecard("idle", []));
        Assert.Throws<ArgumentException>(() => new Score("a", 1, [1]));
    }

    private static Score Unsolved(string problem) => new(problem, 3, [null, null, null, null]);
}
