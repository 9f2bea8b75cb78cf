namespace SurrogateMads.Tests;

public class StepTests
{
    private static readonly Problem Line = Problem.Within([-10], [10], constraints: 1).StartingAt([0]);
    private static readonly Strategy Axes = Strategies.Mads with { Poll = Polls.Coordinate };

    [Fact]
    public void Search_poll_and_update_by_hand_reach_the_minimum()
    {
        State state = Mads.Start(Problem.Within([-5, -5], [5, 5]).StartingAt([4, 4]), Strategies.Quad);
        for (int round = 0; round < 30; round++)
            state = Evaluate(Mads.Poll(Evaluate(Mads.Search(state))));
        Assert.InRange(state.Barrier.Feasible!.Objective, 0, 1e-10);

        static State Evaluate(Proposal proposal) =>
            Mads.Update(
                proposal.State,
                proposal.Candidates.Select(c => new Evaluation(
                    c.X,
                    Outcome.Of(Math.Pow(c.X[0] - 1.234, 2) + c.X[1] * c.X[1])
                ))
            );
    }

    [Theory]
    [InlineData(4, 1, 4, 4)] // dominating: the frame doubles
    [InlineData(6, 1, 2, 1)] // improving: the frame stays, and the threshold drops below the incumbent
    [InlineData(4, 3, 1, 4)] // unsuccessful: the frame halves
    public void The_barrier_and_the_frame_follow_the_three_kinds_of_iteration(
        double f,
        double c,
        double frame,
        double threshold
    )
    {
        State state = Mads.Tell(Mads.Start(Line, Axes), new Evaluation([0], Outcome.Of(5, 2)));
        state = Mads.Update(
            Mads.Poll(state).State,
            new Evaluation([2], Outcome.Of(f, c)),
            new Evaluation([-2], Outcome.Of(9, 9))
        );
        Assert.Equal((1, frame, threshold), (state.Iteration, state.Mesh.FrameSize[0], state.Barrier.Threshold));
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 0)]
    public void An_opportunistic_poll_ends_at_its_first_success(bool isOpportunistic, int iteration)
    {
        State state = Mads.Start(Line, Axes with { IsOpportunistic = isOpportunistic });
        var (asked, candidates) = Mads.Ask(Mads.Tell(state, new Evaluation([0], Outcome.Of(5, 0))));
        Assert.Equal(iteration, Mads.Tell(asked, new Evaluation(candidates[0].X, Outcome.Of(4, 0))).Iteration);
    }

    [Fact]
    public void The_poll_follows_the_last_success()
    {
        State state = Mads.Tell(Mads.Start(Line, Axes), new Evaluation([0], Outcome.Of(5, 0)));
        state = Mads.Tell(state, new Evaluation([-2], Outcome.Of(4, 0)));
        Assert.Equal([-6.0, 2.0], Mads.Poll(state).Candidates.Select(c => c.X[0]));
    }

    [Fact]
    public void The_quadratic_ordering_and_search_respect_the_constraints_model()
    {
        // f = x and c = -1 - x, so the poll point -2 is better and infeasible, and the solution is -1.
        Problem problem = Line.StartingAt()
            .Knowing(((double[])[0, 1, 3]).Select(x => new Evaluation([x], Outcome.Of(x, -1 - x))));
        State state = Mads.Start(
            problem,
            Strategies.Quad with
            {
                Poll = Polls.Coordinate,
                MeshRule = new() { Fineness = 10 },
            }
        );
        Assert.Equal([2.0, -2.0], Mads.Poll(state).Candidates.Select(c => c.X[0]));
        Assert.InRange(Mads.Search(state).Candidates[0].X[0], -1, -0.99);
    }

    [Fact]
    public void Ask_goes_on_while_the_whole_poll_is_pending()
    {
        Problem problem = Problem.Within([-5, -5, -5], [5, 5, 5]).StartingAt([0, 0, 0]);
        State state = Mads.Tell(Mads.Start(problem, Strategies.Default), new Evaluation([0, 0, 0], Outcome.Of(1)));
        var (asked, first) = Mads.Ask(state, 10);
        Assert.Equal(20, first.Concat(Mads.Ask(asked, 10).Candidates).DistinctBy(c => c.X).Count());
    }

    [Fact]
    public void A_result_told_after_the_stop_is_kept()
    {
        var (asked, candidates) = Mads.Ask(Mads.Start(Line, Axes));
        State state = Mads.Tell(
            Mads.Stop(asked, StopReason.Cancelled),
            new Evaluation(candidates[0].X, Outcome.Of(1, 0))
        );
        Assert.Equal((1, StopKind.Cancelled), (state.Barrier.Feasible!.Objective, state.StopReason!.Kind));
    }

    [Fact]
    public void A_search_that_never_finishes_cannot_keep_the_poll_from_running()
    {
        var result = Optimizer.Minimize(
            Problem.Within([-10], [10]).StartingAt([0]),
            x => Math.Abs(x[0] - 3),
            strategy: Axes with
            {
                Searches = [new Endless()],
            }
        );
        Assert.Equal(3, result.Best!.X[0], 1e-9);
    }

    [Fact]
    public void Cancellation_and_stall_end_a_run_in_words()
    {
        using var source = new CancellationTokenSource();
        State last = Optimizer
            .States(
                Mads.Start(Line, Axes),
                x =>
                {
                    source.Cancel();
                    return Outcome.Of(1, 0);
                },
                source.Token
            )
            .Last();
        Assert.Equal((1, StopReason.Cancelled), (last.Evaluations, last.StopReason));

        var stalled = Optimizer.Minimize(Line, x => Outcome.Of(1, 0), new() { StallEvaluations = 7 });
        Assert.Equal((8, StopKind.Stall), (stalled.Evaluations, stalled.StopReason.Kind));
    }

    [Fact]
    public void A_result_without_a_feasible_point_says_so()
    {
        var result = Optimizer.Minimize(
            Line,
            x => Outcome.Of(x[0], 1 + Math.Pow(x[0] - 2, 2)),
            new() { MaxEvaluations = 80 }
        );
        Assert.Null(result.Best);
        Assert.Equal(2, result.Closest!.X[0], 1e-3);
        Assert.StartsWith("No feasible point was found in", result.ToString(), StringComparison.Ordinal);
    }

    private sealed record Endless : ISearch
    {
        public string Name => "endless";

        public Suggestion Suggest(StepContext context) => Suggestion.None with { Continues = true };
    }
}
