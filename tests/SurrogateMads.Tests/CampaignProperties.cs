namespace SurrogateMads.Tests;

/// <summary>What holds with several objectives, categories or noise, whatever the rest of the scenario.</summary>
public class CampaignProperties
{
    [Seeded(MaxTest = 150)]
    public void Points_are_on_the_mesh_and_new_but_for_replicates_and_the_budget_holds(Scenario scenario)
    {
        (bool isPareto, bool isNoisy, bool hasCategory) = (
            scenario.Seed % 3 == 0,
            scenario.Seed % 3 == 1 || scenario.Seed % 12 == 0,
            scenario.Seed % 3 == 2 || scenario.Seed % 7 < 2
        );
        Problem plain = scenario.Problem;
        Variable first =
            hasCategory && scenario.Seed % 4 < 2 ? plain.Variables[0].When("kind", "a", "c") : plain.Variables[0];
        var problem = new Problem(
            [
                first,
                .. plain.Variables.Skip(1),
                hasCategory ? Variable.Choice(["a", "b", "c"], "kind") : Variable.OneOf([0, 1, 2.5]),
            ],
            [.. plain.Outputs, isPareto ? Output.Objective : Output.Extra]
        ).StartingAt(plain.Starts.Select(Point (x) => [.. x, 1]));
        problem = problem.WithSurrogate(
            plain.Surrogate is null ? null : StaticSurrogate.Of(Blackbox) with { CallsPerEvaluation = 20 }
        );
        State start = Mads.Start(
            isNoisy ? problem.WithNoise() : problem,
            Scenario.Choices[scenario.StrategyIndex],
            scenario.Seed,
            new() { MaxEvaluations = Scenario.Budget }
        );

        Proposal[] run = [.. scenario.Run(start, Blackbox)];
        Candidate[] asked = [.. run.SelectMany(proposal => proposal.Candidates)];
        Assert.All(run, proposal =>
            Assert.True(Invariants.AreOnMesh(proposal), string.Join('\n', proposal.Candidates))
        );
        Assert.Distinct(
            asked
                .Where(candidate => candidate.Origin != Origins.Replicate)
                .Select(
                    Point (candidate) => [.. candidate.X.Select((x, i) => problem.IsActive(i, candidate.X) ? x : 0)]
                )
        );
        Assert.InRange(asked.Count(c => c.Origin == Origins.Replicate), 0, isNoisy ? Scenario.Budget : 1);
        Assert.Equal(isNoisy, run[^1].State.Problem.IsNoisy);
        Assert.InRange(asked.Length + run[^1].State.Account.SurrogateCost(run[^1].State.Problem), 1, Scenario.Budget);
        Assert.Equal(run[^1].State.History, scenario.Run(start, Blackbox).Last().State.History);

        Outcome Blackbox(Point x) =>
            scenario.Blackbox([.. x.SkipLast(1)]) is Outcome.Success(var values)
                ? Outcome.Of([values[0] + x[^1], .. values.Skip(1), Math.Abs(values[0] - 3) - x[^1]])
                : new Outcome.Failure("outside the model");
    }

    [Fact]
    public void The_mesh_property_can_fail_in_a_campaign()
    {
        var problem = new Problem([Variable.Categorical(2), Variable.Real(-5, 5)]).StartingAt([0, 1]);
        State state = Mads.Tell(
            Mads.Ask(Mads.Start(problem, Strategies.Mads)).State,
            new Evaluation([0, 1], Outcome.Of(1))
        );
        Proposal proposal = Mads.Ask(state);
        Assert.True(Invariants.AreOnMesh(proposal));
        Assert.False(
            Invariants.AreOnMesh(proposal with { Candidates = [proposal.Candidates[0] with { X = [0, 1.37] }] })
        );
    }
}
