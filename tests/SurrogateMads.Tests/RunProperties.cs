namespace SurrogateMads.Tests;

/// <summary>What holds in every run, whatever the problem, the strategy and the order of results.</summary>
public class RunProperties
{
    [Seeded(MaxTest = 300)]
    public void Every_proposed_point_is_allowed_new_and_on_the_current_mesh(Scenario scenario)
    {
        var seen = new HashSet<Point>();
        foreach (var (state, candidates) in scenario.Run())
            foreach (var (x, origin, anchor) in candidates)
            {
                // One repeat may test for noise.
                Assert.True(seen.Add(origin == Origins.Replicate ? [] : x), $"{x} was proposed twice.");
                Assert.All(
                    state.Problem.Variables.Zip(x),
                    pair =>
                    {
                        var (variable, value) = pair;
                        Assert.InRange(value, variable.Lower, variable.Upper);
                        if (variable.Granularity > 0)
                            Assert.Equal(Math.Round(value / variable.Granularity), value / variable.Granularity, 1e-9);
                    }
                );
                if (origin is Origins.Start or Origins.Sample || (origin == Origins.Design && state.Iteration == 0))
                    continue;
                Assert.NotNull(state.History.Find(anchor!));
                Assert.True(
                    state.Mesh.Contains(x, anchor!),
                    $"{x} from {origin} is off the mesh {state.Mesh.Size} at {anchor}."
                );
            }

        State last = scenario.Run().Last().State;
        Assert.InRange(seen.Count + last.Account.SurrogateCost(last.Problem), 1, Scenario.Budget);
        Assert.Distinct(last.SurrogateHistory.Select(trial => trial.X));
    }

    [Seeded]
    public void The_mesh_never_exceeds_the_frame(Scenario scenario) =>
        Assert.All(
            scenario.Run(),
            proposal =>
                Assert.All(
                    proposal.State.Mesh.Size.Zip(proposal.State.Mesh.FrameSize),
                    size => Assert.InRange(size.First, 0, size.Second)
                )
        );

    [Seeded(MaxTest = 60)]
    public void Poll_directions_span_positively_and_stay_in_the_frame(Scenario scenario)
    {
        var states = scenario
            .Run()
            .Select(p => p.State)
            .Where(s => s.Barrier.Closest is not null && !s.Problem.Free.IsEmpty);
        foreach (State state in states.DistinctBy(s => s.Iteration).Take(12))
            foreach (IPoll poll in (IPoll[])[Polls.Orthogonal, Polls.Minimal, Polls.Coordinate])
            {
                double[][] directions =
                [
                    .. poll.Directions(new StepContext(state))
                    .Select(d => state.Problem.Free.Select(i => d[i]).ToArray()),
            ];
                Assert.All(directions, d => Assert.Equal(1, d.Max(Math.Abs), 1e-12));
                Assert.True(Oracles.SpanPositively(directions), $"{poll} does not span.");
            }
    }

    [Fact]
    public void The_spanning_oracle_rejects_a_half_space()
    {
        Assert.True(
            Oracles.SpanPositively([
                [1, 0],
                [0, 1],
                [-1, -1],
            ])
        );
        Assert.False(
            Oracles.SpanPositively([
                [1, 0],
                [0, 1],
                [-1, 0],
            ])
        );
    }

    [Seeded(MaxTest = 200)]
    public void The_best_point_never_worsens_and_the_threshold_never_rises(Scenario scenario)
    {
        State[] states = [.. scenario.Run().Select(p => p.State)];
        foreach (var (before, after) in states.Zip(states.Skip(1), (a, b) => (a.Barrier, b.Barrier)))
        {
            Assert.True(after.Threshold <= before.Threshold);
            Assert.True(before.Feasible is null || after.Feasible!.Objective <= before.Feasible.Objective);
            Assert.All(after.Undominated, trial => Assert.InRange(trial.Violation, double.Epsilon, after.Threshold));
        }

        var feasible = states[^1].History.Where(trial => trial.Values?.Skip(1).All(c => c <= 0) == true);
        Assert.Equal(feasible.MinBy(trial => trial.Values![0]), new Result(states[^1]).Best);
    }

    [Seeded]
    public void The_same_seed_gives_the_same_run(Scenario scenario) =>
        Assert.Equal(scenario.Run().Last().State.History, scenario.Run().Last().State.History);

    [Seeded(MaxTest = 50)]
    public void A_step_leaves_its_input_unchanged(Scenario scenario)
    {
        // Each state is described when it is new, and again after the run has stepped it and all its successors.
        var described = scenario.Run().Select(p => (p.State, Then: Describe(p.State))).ToList();
        Assert.All(described, pair => Assert.Equal(pair.Then, Describe(pair.State)));

        static string Describe(State state) =>
            string.Join(
                '|',
                [
                    state,
                    state.Mesh.FrameSize,
                    state.Mesh.Size,
                    state.Barrier.Threshold,
                    state.History.Count,
                    .. state.Pending,
                    .. Mads.Search(state).Candidates,
                    .. Mads.Poll(state).Candidates,
                    .. Mads.Ask(state, 2).Candidates,
                ]
            );
    }

    [Seeded(MaxTest = 30)]
    public void Forks_of_one_state_agree_across_threads(Scenario scenario)
    {
        State fork = scenario.Run().Take(10).Last().State;
        var histories = Enumerable
            .Range(0, 3)
            .AsParallel()
            .Select(_ => scenario.Run(fork).Last().State.History)
            .ToArray();
        Assert.All(histories, history => Assert.Equal(histories[0], history));
    }
}
