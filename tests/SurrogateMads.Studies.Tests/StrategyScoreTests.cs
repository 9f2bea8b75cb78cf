namespace SurrogateMads.Studies.Tests;

/// <summary>Counts do not depend on the machine, so these guard the headline against regressions.</summary>
public class StrategyScoreTests
{
    public static TheoryData<string> Names { get; } = [.. Suites.All.Select(suite => suite.Name)];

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

    [Fact]
    public void Quad_beats_NOMAD_with_constraints()
    {
        double nomad = Suites.Constrained.Peers.Single(peer => peer.Name == "NOMAD").Scorecard.Area;
        Assert.InRange(Benchmark.Run(Suites.Constrained, Strategies.Quad, [1]).Scorecard.Area, nomad, 1);
    }
}
