namespace SurrogateMads.Tests;

public class MixedVariableTests
{
    [Theory, MemberData(nameof(UserCases.Names), MemberType = typeof(UserCases))]
    public void A_set_of_values_is_walked_across_its_uneven_gaps(string strategy)
    {
        double[] sizes = [0.1, 0.11, 0.5, 3, 40, 41.5];
        var problem = new Problem([Variable.OneOf(sizes), Variable.Real(-5, 5)]).StartingAt([41.5, 4]);
        var result = Optimizer.Minimize(
            problem,
            x => Math.Pow(Math.Log(x[0] / 0.4), 2) + x[1] * x[1],
            new() { MaxEvaluations = 100 },
            Strategies.Named(strategy)
        );
        Assert.All(result.History, trial => Assert.Contains(trial.X[0], sizes));
        Assert.Equal(0.5, result.Best!.X[0]);
    }

    [Theory, MemberData(nameof(UserCases.Names), MemberType = typeof(UserCases))]
    public void The_best_category_is_found_although_it_looks_poor_at_the_others_optimum(string strategy)
    {
        (double At, double Floor)[] bowls = [(-3, 1), (-3, 9), (-2, 30), (2, 0), (0, 12)];
        var problem = new Problem([Variable.Categorical(5), Variable.Real(-5, 5)]).StartingAt([0, -4]);
        var result = Optimizer.Minimize(
            problem,
            x => Math.Pow(x[1] - bowls[(int)x[0]].At, 2) + bowls[(int)x[0]].Floor,
            new() { MaxEvaluations = 150 },
            Strategies.Named(strategy)
        );
        Assert.Equal(3, result.Best!.X[0]);
        Assert.Equal(2, result.Best.X[1], 0.05);
        Assert.Distinct(result.History.Select(trial => trial.X));
    }

    [Fact]
    public void No_poll_or_model_sees_two_categories_at_once()
    {
        var problem = new Problem([Variable.Categorical(4), Variable.Real(-5, 5), Variable.Categorical(3)]);
        State start = Mads.Start(problem, Strategies.Quad, stopping: new() { MaxEvaluations = 120 });
        Assert.All(Optimizer.States(start, x => Outcome.Of(Math.Sin(7 * x[0] + 3 * x[2]) + x[1] * x[1])), state =>
        {
            Assert.Equal((0, 0), (state.Mesh.FrameSize[0], state.Mesh.FrameSize[2]));
            Assert.InRange(
                CampaignStepper.Of(state).Episode.Inner!.History.DistinctBy(trial => (trial.X[0], trial.X[2])).Count(),
                0,
                1
            );
        });
    }

    [Fact]
    public void Categories_alone_are_searched_until_no_neighbour_is_better()
    {
        double[] cost = [5, 2, 9, 0, 7];
        var result = Optimizer.Minimize(new Problem([.. Enumerable.Repeat(Variable.Categorical(5), 4)]), x =>
            x.Sum(c => cost[(int)c])
        );
        Assert.Equal([3, 3, 3, 3], result.Best!.X);
        Assert.InRange(result.Evaluations, 17, 60);
    }
}
