namespace SurrogateMads.Tests;

/// <summary>That the papers' strategies are driven as their papers say, and keep what the theory needs.</summary>
public class PaperTests
{
    public static TheoryData<string> Statistical { get; } =
    ["kriging", "dynatree", "ensemble", "ensemble-nonsmooth", "hierarchical-gp"];

    [Seeded(MaxTest = 25)]
    public void The_statistical_strategies_propose_new_points_on_the_mesh_and_keep_the_barrier(Scenario scenario)
    {
        Strategy strategy = Strategies.Named(Statistical.ElementAt<string>(scenario.Seed % Statistical.Count));
        State start = Mads.Start(scenario.Problem, strategy, scenario.Seed, new() { MaxEvaluations = 40 });
        Proposal[] run = [.. scenario.Run(start)];
        Assert.All(run, proposal =>
            Assert.True(Invariants.AreOnMesh(proposal) && Invariants.PollSpansPositively(proposal.State))
        );
        Assert.All(run.Zip(run.Skip(1)), pair =>
            Assert.True(Invariants.BarrierKeepsOrder(pair.First.State, pair.Second.State))
        );
        Assert.Distinct(run.SelectMany(proposal => proposal.Candidates).Select(candidate => candidate.X));
        Assert.Equal(run[^1].State.History, scenario.Run(start).Last().State.History);
    }

    [Theory]
    [InlineData("orthogonal", true)]
    [InlineData("minimal", true)]
    [InlineData("coordinate", false)]
    public void The_directions_of_a_failing_poll_become_dense(string name, bool isDense)
    {
        IPoll poll = name switch
        {
            "orthogonal" => Polls.Orthogonal,
            "minimal" => Polls.Minimal,
            _ => Polls.Coordinate,
        };
        Problem problem = Problem.Within([-5, -5, -5], [5, 5, 5]).StartingAt([0, 0, 0]);
        var result = Optimizer.Minimize(
            problem,
            x => x.ToArray().Norm(),
            new() { MaxEvaluations = 1500 },
            Strategies.Mads with
            {
                Poll = poll,
                Restarts = true,
            }
        );
        double[][] units = [.. result.History.Skip(1).Select(trial => trial.X.ToArray().Times(1 / trial.Objective))];

        // The widest gap that 500 random directions find: 0.92 for the six axes.
        var random = new RandomSource(1);
        double gap = Vec.Rows(500, _ => random.Direction(3)).Max(direction => units.Min(direction.Distance));
        Assert.Equal(isDense, gap < 0.25);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Expected_feasible_improvement_seeks_a_first_feasible_point(int seed)
    {
        Problem ball = Problem
            .Within([-3, -3, -3, -3, -3], [3, 3, 3, 3, 3], constraints: 1)
            .StartingAt([-2, -2, -2, -2, -2]);
        var result = Optimizer.Minimize(
            ball,
            x => Outcome.Of(x.Select((c, i) => (i + 1) * c).Sum(), x.Sum(c => c * c) - 1),
            new() { MaxEvaluations = 60, OnceFeasible = true },
            Strategies.Kriging.WithFormulation(Formulations.Sp4),
            seed
        );
        Assert.True(result.IsFeasible);
    }

    [Fact]
    public void The_first_design_of_SMF_is_a_Latin_hypercube()
    {
        var problem = new Problem(Enumerable.Repeat(Variable.Real(0, 14), 6)).StartingAt([1, 1, 1, 1, 1, 1]);
        Trial[] design =
        [
            .. Optimizer.Minimize(problem, x => x.Sum(), new() { MaxEvaluations = 15 }, Strategies.Smf).History.Skip(1),
        ];
        Assert.All(problem.Free, i =>
            Assert.Equal(Enumerable.Range(0, 14), design.Select(trial => (int)trial.X[i]).Order())
        );
    }

    [Fact]
    public void A_point_that_dominates_the_infeasible_incumbent_is_a_success_whatever_the_feasible_one_has()
    {
        Problem problem = Problem
            .Within([0], [10], constraints: 1)
            .Knowing(new([1], Outcome.Of(0, -1)), new([2], Outcome.Of(5, 2)));
        State state = Mads.Tell(Mads.Start(problem, Strategies.Mads), new Evaluation([3], Outcome.Of(4, 1)));
        Assert.Equal([3], state.LastSuccess!.To.X);
    }

    [Fact]
    public void A_hierarchical_fit_finds_the_clusters_among_its_samples()
    {
        double[] xs = [0, 1, 2, 3, 4, 5, 6, .. Vec.Of(12, k => 4.5 + 0.025 * k)];
        var fit = (HierarchicalGpFit)new HierarchicalGpModel().Fit(new(xs.Select(x => Point.Of(x)), xs.Select(Truth)));
        Assert.Equal(xs.Length, fit.Count);
        Assert.Contains(fit.Amplitudes(), amplitude => amplitude > 0);
        Assert.Equal(Truth(4.64), fit.Predict([4.64]).Mean[0], 0.005);
        Assert.Equal(Math.Sin(1.5), fit.Predict([1.5]).Mean[0], 0.15);

        static double Truth(double x) => Math.Sin(x) + 0.05 * Math.Sin(40 * x);
    }

    [Fact]
    public void A_narrow_dip_in_a_cluster_does_not_swing_the_fit_far_from_it()
    {
        double[] xs = [.. Vec.Of(9, k => k / 4.0 - 1), .. Vec.Of(7, k => 0.02 * (k + 2))];
        IPredictor fit = new HierarchicalGpModel().Fit(new(xs.Select(x => Point.Of(x)), xs.Select(Truth)));
        Assert.All(Vec.Of(200, k => k / 100.0 - 1), x => Assert.Equal(Truth(x), fit.Predict([x]).Mean[0], 0.01));

        static double Truth(double x) => x * x - 0.3 * Math.Exp(-Math.Pow((x - 0.1) / 0.03, 2));
    }

    [Fact]
    public void A_new_hierarchy_holds_every_recent_trial_and_a_success_keeps_its_local_design()
    {
        State start = Mads.Start(
            Problem.Within([-5, -5], [5, 5]),
            Strategies.HierarchicalGp,
            1,
            new() { MaxEvaluations = 80 }
        );
        State[] states = [.. Optimizer.States(start, x => Outcome.Of(x.Sum(c => c * c - 3 * Math.Cos(2 * c - 1))))];
        Assert.InRange(Hierarchy.Of(states[^1])!.Points.Length, 76, 80);
        Assert.All(states.SelectMany(state => state.Round.Queue), queued =>
            Assert.Equal(queued.Candidate.Origin == Origins.Poll, queued.IsDroppable)
        );
    }
}
