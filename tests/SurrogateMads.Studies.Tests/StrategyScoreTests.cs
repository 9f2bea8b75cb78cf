namespace SurrogateMads.Studies.Tests;

/// <summary>Counts do not depend on the machine, so these guard the headline against regressions.</summary>
public class StrategyScoreTests
{
    // A suite that gated changes would no longer be held out.
    public static TheoryData<string> Names { get; } =
    [.. Suites.All.Except([Suites.Applied]).Select(suite => suite.Name)];

    [Theory, MemberData(nameof(Names))]
    public void The_default_beats_every_peer(string name)
    {
        Suite suite = Suites.Named(name);
        long[] seeds = suite.Problems.Length < 20 ? [1, 2, 3] : [1];
        Assert.InRange(
            Benchmark.Run(suite, Strategies.Default, seeds).Scorecard.Area,
            suite.Peers.Max(peer => peer.Scorecard.Area),
            1
        );
    }

    [Theory]
    [
        InlineData("zdt1", 0.95),
        InlineData("zdt3", 0.95),
        InlineData("fonseca-fleming", 0.95),
        InlineData("binh-korn", 0.95),
        InlineData("dtlz2", 0.85)
    ]
    public void The_median_front_has_most_of_the_true_hypervolume(string name, double share)
    {
        FrontProblem problem = FrontProblem.All.Single(front => front.Test.Name == name);
        Assert.InRange(
            Enumerable
                .Range(1, 5)
                .Select(seed => FrontStudy.Share(problem, Strategies.Default, seed))
                .Order()
                .ElementAt(2),
            share,
            1
        );
    }

    [Fact]
    public void Eight_workers_stay_busy_and_take_a_third_of_the_simulated_time()
    {
        var (alone, eight) = (
            WorkerStudy.Measure(Strategies.Default, 1, 3),
            WorkerStudy.Measure(Strategies.Default, 8, 3)
        );
        Assert.InRange(eight.Time, alone.Time / 8, alone.Time / 3);
        Assert.InRange(eight.Busy, 0.85, 1.001);
        Assert.Equal(1, eight.Solved);
    }

    [Fact]
    public void Quad_beats_NOMAD_with_constraints()
    {
        double nomad = Suites.Constrained.Peers.Single(peer => peer.Name == "NOMAD").Scorecard.Area;
        Assert.InRange(Benchmark.Run(Suites.Constrained, Strategies.Quad, [1]).Scorecard.Area, nomad, 1);
    }
}
