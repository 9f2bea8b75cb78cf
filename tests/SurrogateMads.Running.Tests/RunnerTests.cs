using FsCheck;
using FsCheck.Xunit;

namespace SurrogateMads.Running.Tests;

public class RunnerTests
{
    /// <summary>Only turns a deadlock into a failure.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private static readonly Problem Square = Problem.Within([-5, -5], [5, 5]).StartingAt([3, 4]);

    private static Outcome Sphere(Point x) => Outcome.Of(x.Sum(c => (c - 1) * (c - 1)));

    private static State Start(int budget, Problem? problem = null, long seed = 0) =>
        Mads.Start(problem ?? Square, Strategies.Mads, seed, new() { MaxEvaluations = budget });

    [Fact]
    public async Task One_worker_repeats_the_cores_own_loop()
    {
        Result result = await Runner.RunAsync(Start(40), Evaluators.Of(Sphere));

        Assert.Equal(Optimizer.States(Start(40), Sphere).Last().History, result.History.AsEnumerable());
    }

    [Fact]
    public async Task Eight_starts_on_four_workers_overlap_from_the_outset()
    {
        Point[] starts = [.. Enumerable.Range(-4, 8).Select(k => Point.Of(k, k))];
        using var fourTogether = new Barrier(4);
        var evaluator = Evaluators.Of(x => fourTogether.SignalAndWait(Patience) ? Sphere(x) : new Outcome.Failure(""));

        Result result = await Runner.RunAsync(Start(8, Square.StartingAt(starts)), evaluator, new() { Workers = 4 });

        Assert.Equal(starts, result.History.Where(t => t.IsFeasible).Select(t => t.X).OrderBy(x => x[0]));
    }

    [Fact]
    public async Task Sixty_integers_on_eight_workers_keep_to_the_budget()
    {
        int calls = 0;
        var problem = new Problem(Enumerable.Repeat(Variable.Integer(-20, 20), 60));
        var evaluator = Evaluators.Of(x =>
        {
            Interlocked.Increment(ref calls);
            return Sphere(x);
        });

        Result result = await Runner.RunAsync(Start(203, problem), evaluator, new() { Workers = 8 });

        Assert.Equal((203, 203), (calls, result.Evaluations));
    }

    [Property(Replay = "11,13", MaxTest = 40)]
    public async Task Each_call_is_observed_once_and_workers_are_never_exceeded(byte budget, PositiveInt size, int seed)
    {
        int workers = 1 + size.Get % 9,
            busy = 0,
            calls = 0;
        List<Trial> seen = [];
        var evaluator = Evaluators.OfAsync(
            async (x, _) =>
            {
                bool isWithin = Interlocked.Increment(ref busy) <= workers;
                Interlocked.Increment(ref calls);
                await Task.Yield();
                Interlocked.Decrement(ref busy);
                return isWithin ? Sphere(x) : new Outcome.Failure("Too many at once.");
            }
        );

        Result result = await Runner.RunAsync(
            Start(budget, seed: seed),
            evaluator,
            new() { Workers = workers, Observer = p => seen.Add(p.Trial) }
        );

        Assert.InRange(calls, 0, budget);
        Assert.NotNull(result.State.StopReason);
        Assert.Equal(result.History, seen);
        Assert.Equal(calls, seen.Where(trial => trial.IsFeasible).DistinctBy(trial => trial.X).Count());
    }

    [Fact]
    public async Task A_delegate_that_throws_fails_one_point()
    {
        int calls = 0;
        var evaluator = Evaluators.Of(x => ++calls == 3 ? throw new OperationCanceledException("Diverged") : Sphere(x));

        Result result = await Runner.RunAsync(Start(20), evaluator);

        Assert.Equal(20, result.Evaluations);
        Assert.Equal(new Outcome.Failure("Diverged"), Assert.Single(result.History, t => !t.IsFeasible).Outcome);
    }

    [Fact]
    public async Task No_call_starts_after_the_time_limit()
    {
        var clock = new ManualClock();
        var evaluator = Evaluators.Of(x =>
        {
            clock.Seconds++;
            return Sphere(x);
        });

        Result result = await Runner.RunAsync(
            Start(100),
            evaluator,
            new() { MaxTime = TimeSpan.FromSeconds(6.5), Clock = clock }
        );

        Assert.Equal((7, StopKind.Time), (result.Evaluations, result.StopReason.Kind));
        Assert.Contains("6.5 s is reached (MaxTime, MAX_TIME)", result.StopReason.Message);
    }

    [Fact]
    public async Task After_cancellation_finished_calls_count_and_abandoned_ones_stay_pending()
    {
        using var cancellation = new CancellationTokenSource();
        var gate = new TaskCompletionSource();
        var evaluator = Evaluators.OfAsync(
            async (x, token) =>
            {
                await (x[0] == 2 ? Task.Delay(Patience, token) : gate.Task);
                return Sphere(x);
            }
        );
        State start = Start(3, Square.StartingAt([0, 0], [1, 1], [2, 2]));

        Task<Result> running = Runner.RunAsync(start, evaluator, new() { Workers = 3 }, cancellation.Token);
        await cancellation.CancelAsync();
        gate.SetResult();
        Result result = await running;

        Assert.Equal((2, StopKind.Cancelled), (result.Evaluations, result.StopReason.Kind));
        Assert.Equal(Point.Of(2, 2), Assert.Single(result.State.Pending).X);
    }

    [Fact]
    public async Task Pending_points_of_the_given_state_are_evaluated_first()
    {
        var (state, pending) = Mads.Ask(Start(5));

        Result result = await Runner.RunAsync(state, Evaluators.Of(Sphere));

        Assert.Equal((pending[0].X, 5), (result.History[0].X, result.Evaluations));
    }

    [Fact]
    public async Task An_observer_that_throws_starts_no_call_and_cancels_none()
    {
        var hasThrown = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var evaluator = Evaluators.OfAsync(
            async (x, token) =>
            {
                if (x[0] == 1)
                    await hasThrown.Task.ContinueWith(_ => Task.Delay(100, token), token).Unwrap();
                return Sphere(x);
            }
        );
        var options = new RunOptions
        {
            Workers = 2,
            Observer = _ =>
            {
                hasThrown.SetResult();
                throw new IOException("The disk is full.");
            },
        };

        var error = await Assert.ThrowsAsync<IOException>(() =>
            Runner.RunAsync(Start(9, Square.StartingAt([0, 0], [1, 1])), evaluator, options)
        );

        Assert.Equal([[0, 0], [1, 1]], Result.Before(error)!.History.Select(trial => trial.X));
    }

    private sealed class ManualClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
