namespace SurrogateMads.Studies.Tests;

public class PeerTests
{
    [Theory]
    [InlineData("smooth", "SLSQP-FD", 0.820)]
    [InlineData("smooth", "COBYQA", 0.772)]
    [InlineData("smooth", "BOBYQA", 0.769)]
    [InlineData("smooth", "Nelder-Mead", 0.636)]
    [InlineData("smooth", "NOMAD", 0.615)]
    [InlineData("smooth", "Subplex", 0.553)]
    [InlineData("smooth", "CMA-ES", 0.447)]
    [InlineData("nonsmooth", "SLSQP-FD", 0.506)]
    [InlineData("nonsmooth", "Nelder-Mead", 0.393)]
    [InlineData("nonsmooth", "COBYQA", 0.385)]
    [InlineData("nonsmooth", "BOBYQA", 0.378)]
    [InlineData("nonsmooth", "Subplex", 0.360)]
    [InlineData("nonsmooth", "NOMAD", 0.321)]
    [InlineData("nonsmooth", "CMA-ES", 0.263)]
    [InlineData("constrained", "SLSQP-FD", 0.729)]
    [InlineData("constrained", "COBYQA", 0.431)]
    [InlineData("constrained", "COBYLA", 0.429)]
    [InlineData("constrained", "NOMAD", 0.231)]
    [InlineData("rough", "NOMAD", 0.447)]
    [InlineData("rough", "COBYQA", 0.414)]
    [InlineData("rough", "COBYLA", 0.367)]
    [InlineData("rough", "SLSQP-FD", 0.009)]
    [InlineData("multimodal", "PyBADS", 0.532)]
    [InlineData("multimodal", "dual-annealing", 0.531)]
    [InlineData("multimodal", "DIRECT-L", 0.484)]
    [InlineData("multimodal", "NOMAD", 0.190)]
    [InlineData("multimodal", "BOBYQA", 0.000)]
    [InlineData("multimodal", "SLSQP-FD", 0.000)]
    [InlineData("mdo", "SLSQP-FD", 0.281)]
    [InlineData("mdo", "COBYQA", 0.256)]
    [InlineData("mdo", "NOMAD+surrogate", 0.247)]
    [InlineData("mdo", "BOBYQA", 0.245)]
    [InlineData("mdo", "Nelder-Mead", 0.240)]
    [InlineData("mdo", "NOMAD", 0.239)]
    [InlineData("mdo", "Subplex", 0.231)]
    public void A_peer_has_its_published_area(string suite, string peer, double area) =>
        Assert.Equal(area, Suites.Named(suite).Peers.Single(p => p.Name == peer).Scorecard.Area, tolerance: 5.01e-4);

    [Fact]
    public void The_table_lists_the_peers_by_area() =>
        Assert.StartsWith(
            """
            solver             runs   area   1e-03@10   1e-03@25  1e-03@100  1e-05@100  1e-07@100
            SLSQP-FD              8  0.281         0%        12%        38%         0%         0%
            COBYQA                8  0.256         0%         0%        12%         0%         0%
            NOMAD+surrogate       8  0.247         0%         0%         0%         0%         0%
            BOBYQA                8  0.245         0%         0%         0%         0%         0%
            Nelder-Mead           8  0.240         0%         0%         0%         0%         0%
            NOMAD                 8  0.239         0%         0%         0%         0%         0%
            Subplex               8  0.231         0%         0%         0%         0%         0%
            The best peer on each problem separately has area 0.
            """,
            Suites.Mdo.Table(),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_part_of_a_suite_scores_the_peers_on_that_part() =>
        Assert.All(
            Suites.Constrained.Only("SNAKE", "HS3").Peers,
            peer => Assert.Equal(["SNAKE", "HS34", "HS36", "HS37"], peer.Scorecard.Scores.Select(s => s.Problem))
        );

    [Fact]
    public void Unknown_names_are_refused()
    {
        Assert.Throws<ArgumentException>(() => Suites.Named("easy"));
        Assert.Throws<ArgumentException>(() => Suites.Smooth.Only("HS"));
        Assert.Throws<ArgumentException>(() => Suites.Smooth.ReferenceOf("HS19"));
    }
}
