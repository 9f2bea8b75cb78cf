namespace SurrogateMads.Tests;

/// <summary>What holds with several objectives, categories or noise, whatever the rest of the scenario.</summary>
public class CampaignProperties
{
    [Seeded(MaxTest = 200)]
    public void Points_are_allowed_and_new_but_for_replicates_and_the_budget_holds(Scenario scenario)
    {
        (bool isPareto, bool isNoisy, bool hasCategory) = (
            scenario.Seed % 3 == 0,
            scenario.Seed % 3 == 1,
            scenario.Seed % 3 == 2 || scenario.Seed % 7 < 2
        );
        Problem plain = scenario.Problem;
        var problem = new Problem(
            [.. plain.Variables, hasCategory ? Variable.Categorical(3) : Variable.OneOf([0, 1, 2.5])],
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
        Assert.All(asked, candidate => Assert.True(problem.Allows(candidate.X), $"{candidate}"));
        Assert.Distinct(
            asked.Where(candidate => !isNoisy || candidate.Origin != Origins.Replicate).Select(candidate => candidate.X)
        );
        Assert.InRange(asked.Length + run[^1].State.Account.SurrogateCost(run[^1].State.Problem), 1, Scenario.Budget);
        Assert.Equal(run[^1].State.History, scenario.Run(start, Blackbox).Last().State.History);

        Outcome Blackbox(Point x) =>
            scenario.Blackbox([.. x.SkipLast(1)]) is Outcome.Success(var values)
                ? Outcome.Of([values[0] + x[^1], .. values.Skip(1), Math.Abs(values[0] - 3) - x[^1]])
                : new Outcome.Failure("outside the model");
    }
}
