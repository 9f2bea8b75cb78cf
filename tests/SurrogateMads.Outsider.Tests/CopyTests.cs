namespace SurrogateMads.Outsider.Tests;

public class CopyTests
{
    [Fact]
    public void A_users_copy_of_the_trust_region_search_proposes_what_the_built_in_one_does()
    {
        ISearch builtIn = Strategies.Descent.Members().Single(member => member.Search.Name == "trust-region").Search;

        Assert.NotEqual(builtIn.GetType().Assembly, Searches.TrustRegion.GetType().Assembly);
        Assert.Contains(Run(builtIn), trial => trial.Origin == "trust-region");
        Assert.Equal(Run(builtIn), Run(Searches.TrustRegion));
    }

    private static Trial[] Run(ISearch search) =>
        [
            .. Optimizer
                .Minimize(
                    Problem.Within([-5, -5], [5, 5], constraints: 1).StartingAt([3, 4]),
                    x => x[0] < -1 ? new Outcome.Failure("") : Outcome.Of(Math.Cosh(x[0] + 2) + x[1] * x[1], 1 - x[1]),
                    new() { MaxEvaluations = 80 },
                    Strategies.Mads with { Searches = [search], MeshRule = MeshRule.Fine }
                )
                .History,
        ];
}
