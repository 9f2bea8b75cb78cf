namespace SurrogateMads.Tests;

/// <summary>A mistake in a user's blackbox or part is named, or does no harm.</summary>
public class MistakeTests
{
    private static readonly Problem Box = Problem.Within([-5, -5], [5, 5]);

    [Fact]
    public void A_run_in_which_every_call_fails_gives_the_cause()
    {
        Result result = Optimizer.Minimize(Box, x => Outcome.Of(1, 2), new() { MaxEvaluations = 10 });

        Assert.EndsWith("The last cause: The blackbox gave 2 outputs, and the problem declares 1.", result.ToString());
    }

    [Fact]
    public void A_cheap_constraint_that_throws_gives_its_message()
    {
        Output broken = Output.ExtremeBarrier.ComputedBy(_ => throw new KeyNotFoundException("no such table"));

        Result result = Optimizer.Minimize(new Problem(Box.Variables, [Output.Objective, broken]), Bowl);

        Assert.Contains("a cheap constraint throws: no such table", result.ToString());
    }

    [Fact]
    public void A_cheap_constraint_that_nothing_meets_is_named_whatever_the_kind_of_problem()
    {
        Output never = Output.ExtremeBarrier.ComputedBy(_ => 1);
        Problem[] problems =
        [
            new Problem(Box.Variables, [Output.Objective, never]).WithNoise(),
            new(Box.Variables, [Output.Objective, Output.Objective, never]),
            new([Variable.Categorical(3)], [Output.Objective, never]),
        ];

        Assert.All(
            problems,
            problem =>
                Assert.Contains(
                    "meets the cheap extreme barriers",
                    Optimizer.Minimize(problem, _ => Outcome.Of(0), new() { MaxEvaluations = 20 }).StopReason.Message
                )
        );
    }

    [Fact]
    public void Null_is_refused_before_any_call()
    {
        Assert.Throws<ArgumentNullException>(() => Optimizer.Minimize(Box, (Func<Point, double>)null!));
        Assert.Throws<ArgumentException>(() => Mads.Start(Box, Strategies.Mads with { Poll = null! }));
        Assert.Throws<ArgumentException>(() => Mads.Start(Box, Strategies.Mads with { Searches = default }));
    }

    [Theory, InlineData(1), InlineData(1e-9), InlineData(1e9)]
    public void A_poll_converges_whatever_the_length_of_its_directions(double length)
    {
        Result result = Run(
            Strategies.Mads with
            {
                Poll = new FixedPoll([length, 0], [0, length], [-length, -length]),
                MeshRule = MeshRule.Pattern,
            }
        );

        Assert.InRange(result.Best!.Objective, 0, 1e-10);
    }

    [Fact]
    public void The_simplex_poll_converges_on_a_mesh_whose_frames_drift_apart() =>
        Assert.InRange(Run(Strategies.Mads with { Poll = Polls.Simplex }).Best!.Objective, 0, 1e-10);

    [Fact]
    public void A_poll_need_not_know_the_variables_scales()
    {
        Result result = Optimizer.Minimize(
            new Problem([Variable.Real(-1, 1), Variable.Integer(-50, 50)]).StartingAt([0, 20]),
            x => x[0] * x[0] + x[1] * x[1],
            new() { MaxEvaluations = 300 },
            Strategies.Mads with
            {
                Poll = new FixedPoll([1, 0], [0, 1], [-1, -1]),
            }
        );

        Assert.Equal(0, result.Best!.X[1]);
    }

    [Fact]
    public void An_exception_from_a_part_carries_the_evaluations()
    {
        var error = Assert.Throws<InvalidOperationException>(() =>
            Run(Strategies.Mads with { Searches = [new Mute()] })
        );

        Assert.Equal([4, 4], Result.Before(error)!.Best!.X);
    }

    [Fact]
    public void A_start_that_has_all_but_underflowed_is_taken_for_zero()
    {
        Problem problem = new Problem([Variable.Real(), Variable.Real()]).StartingAt([1e-310, 1e-310]);

        Result result = Optimizer.Minimize(problem, Bowl, new() { MaxEvaluations = 300 }, Strategies.Mads);

        Assert.InRange(result.Best!.Objective, 0, 1e-6);
    }

    [Fact]
    public void A_part_that_gives_the_wrong_shape_is_named()
    {
        (Strategy Strategy, string Message)[] cases =
        [
            (Strategies.Mads with { Poll = new FixedPoll([1]) }, "from the poll has 1 coordinates"),
            (
                Strategies.Mads with
                {
                    Poll = new FixedPoll([1, double.NaN]),
                },
                "from the poll has a coordinate that is not"
            ),
            (Strategies.Guided(new Mute(), Formulations.Mean), "Mute predicts 0 outputs, from samples of 1"),
            (Strategies.Guided(new QuadraticModel(), new("empty", (_, _) => [])), "'empty' gave no value"),
            (Strategies.Mads with { Searches = [new Mute()] }, "'mute' gave null"),
        ];

        Assert.All(
            cases,
            c => Assert.Contains(c.Message, Assert.Throws<InvalidOperationException>(() => Run(c.Strategy)).Message)
        );
    }

    [Fact]
    public void The_failures_of_a_broken_run_do_not_stop_the_next_from_sampling()
    {
        Result broken = Optimizer.Minimize(Box, _ => double.NaN);
        Problem again = Box.Knowing(broken.History.Select(trial => new Evaluation(trial.X, trial.Outcome)));

        Assert.Equal(100, again.Known.Length);
        Assert.InRange(Optimizer.Minimize(again, Bowl, new() { MaxEvaluations = 60 }).Best!.Objective, 0, 1e-6);
    }

    [Fact]
    public void Earlier_evaluations_from_two_sources_are_all_kept()
    {
        Evaluation first = new([1, 1], Outcome.Of(3)),
            second = new([2, 2], Outcome.Of(4));

        Assert.Equal<Evaluation>([first, second], Box.Knowing(first).Knowing(second).Known);
    }

    [Fact]
    public void A_run_that_can_go_on_has_no_reason_to_stop() =>
        Assert.Equal(StopKind.None, new Result(Mads.Start(Box, Strategies.Mads)).StopReason.Kind);

    [Fact]
    public void A_budget_below_the_cost_of_one_point_says_so()
    {
        var robust = new RobustProblem(Box, [UncertainInput.Uniform(0, 1)], [Statistic.Mean], scenarios: 20);

        State state = Mads.Start(robust.Problem, Strategies.Mads, 0, new() { MaxEvaluations = 10 });

        Assert.Contains("too few for a point, which takes 20", state.StopReason!.Message);
    }

    private static double Bowl(Point x) => Math.Pow(x[0] - 1.234, 2) + Math.Pow(x[1] + 0.567, 2);

    private static Result Run(Strategy strategy) =>
        Optimizer.Minimize(Box.StartingAt([4, 4]), Bowl, new() { MaxEvaluations = 300 }, strategy);

    private sealed class FixedPoll(params Point[] directions) : IPoll
    {
        public IReadOnlyList<Point> Directions(StepContext context) => directions;
    }

    private sealed class Mute : IModel, IPredictor, ISearch
    {
        public string Name => "mute";

        public IPredictor Fit(Samples samples) => this;

        public Prediction Predict(Point x) => new([]);

        public Suggestion Suggest(StepContext context) => null!;
    }
}
