namespace SurrogateMads.Running.Tests;

public sealed class ResumeTests : IDisposable
{
    private static readonly Problem Square = Problem.Within([-5, -5], [5, 5]).StartingAt([3, 4]);

    private readonly Sandbox box = new();
    private int calls;

    private string FilePath => box.PathOf("run.journal");

    public void Dispose() => box.Dispose();

    private static Outcome Bowl(Point x) =>
        x[0] < -3 ? new Outcome.Failure("No \"mesh\".\n") : Outcome.Of(Math.Abs(x[0] - 1.1) + Math.Pow(x[1] - x[0], 2));

    private static Outcome Pair(Point x) => Outcome.Of(x.Sum(c => c * c), x.Sum(c => (c - 2) * (c - 2)));

    private static State Start(int budget, Problem? problem = null, string strategy = "default") =>
        Mads.Start(problem ?? Square, Strategies.Named(strategy), 5, new() { MaxEvaluations = budget });

    private static Problem Kind(string kind) =>
        kind switch
        {
            "noisy" => Square.WithNoise(),
            "categories" => new([Variable.Real(-5, 5), Variable.Categorical(3)]),
            "front" => new(Square.Variables, [Output.Objective, Output.Objective]),
            _ => Square,
        };

    private async Task<(Result Result, Journal Journal)> Resume(State start, RunOptions? options = null)
    {
        calls = 0;
        using Journal journal = Journal.Resume(FilePath, start);
        var evaluator = Evaluators.Of(x =>
        {
            Interlocked.Increment(ref calls);
            return start.Problem.HasSeveralObjectives ? Pair(x) : Bowl(x);
        });
        return (await Runner.RunAsync(start, evaluator, (options ?? new()) with { Journal = journal }), journal);
    }

    /// <summary>Leaves the journal as a kill after this many records would.</summary>
    private void Keep(int records) => File.WriteAllLines(FilePath, File.ReadAllLines(FilePath)[..(1 + records)]);

    [Theory]
    [InlineData("plain", 1, 1)]
    [InlineData("noisy", 1, 1)]
    [InlineData("categories", 1, 1)]
    [InlineData("front", 1, 1)]
    [InlineData("plain", 4, 1)]
    [InlineData("noisy", 3, 1)]
    [InlineData("front", 3, 2)]
    public async Task Killed_after_17_of_40_calls_it_has_the_unbroken_history(string kind, int workers, int block)
    {
        State start = Start(40, Kind(kind));
        var options = new RunOptions
        {
            Workers = workers,
            BlockSize = block,
            IsSynchronous = workers > 1,
        };
        var (unbroken, _) = await Resume(start, options);
        Keep(17);

        var (resumed, journal) = await Resume(start, options);

        Assert.Equal(unbroken.History, resumed.History.AsEnumerable());
        Assert.Equal(23, calls);
        Assert.Empty(journal.Warnings);
    }

    [Fact]
    public async Task Two_objectives_stopped_at_12_of_30_take_18_calls_and_then_none()
    {
        State start = Start(30, Kind("front"));
        await Resume(start);
        Keep(12);

        await Resume(start);
        int second = calls;
        var (result, _) = await Resume(start);

        Assert.Equal((18, 0, 30), (second, calls, result.Evaluations));
    }

    [Fact]
    public async Task An_asynchronous_run_is_replayed_in_its_own_order()
    {
        var options = new RunOptions { Workers = 5 };
        var (first, _) = await Resume(Start(40), options);
        Keep(17);

        var (resumed, journal) = await Resume(Start(40), options);

        Assert.Equal(first.History.Take(17), resumed.History.Take(17));
        Assert.Equal((23, 0), (calls, journal.Warnings.Length));
    }

    [Theory]
    [InlineData("default", 1, 45)]
    [InlineData("default", 4, 45)]
    [InlineData("mads", 1, 45)]
    [InlineData("mads", 4, 22)]
    [InlineData("default", 1, 8)]
    public async Task Another_budget_or_strategy_loses_and_repeats_nothing(string strategy, int workers, int budget)
    {
        var (first, _) = await Resume(Start(20), new() { Workers = workers });

        var (second, _) = await Resume(Start(budget, strategy: strategy), new() { Workers = workers });

        Assert.Equal(
            first.History.Select(t => (t.X, t.Outcome)),
            second.History.Take(20).Select(t => (t.X, t.Outcome))
        );
        Assert.Equal(Math.Max(budget - 20, 0), calls);
        Assert.Distinct(second.History.Where(trial => trial.Origin != Origins.Replicate).Select(trial => trial.X));
    }

    [Fact]
    public async Task A_warm_start_is_said_once_and_is_itself_replayed_exactly()
    {
        await Resume(Start(15));
        var (warm, said) = await Resume(Start(40, strategy: "mads"));
        Keep(30);

        var (resumed, silent) = await Resume(Start(40, strategy: "mads"));

        Assert.Contains("All 15 evaluations serve as a warm start", Assert.Single(said.Warnings).Message);
        Assert.Empty(silent.Warnings);
        Assert.Equal(warm.History, resumed.History.AsEnumerable());
    }

    [Fact]
    public async Task The_surrogates_calls_are_replayed_and_a_cancelled_one_is_not_journalled()
    {
        using var cancellation = new CancellationTokenSource();
        List<Point> answered = [];
        var twin = StaticSurrogate.Of(x =>
        {
            if (answered.Count == 9 && !cancellation.IsCancellationRequested)
            {
                cancellation.Cancel();
                throw new OperationCanceledException();
            }

            answered.Add(x);
            return Outcome.Of(x.Sum(c => c * c));
        });
        State start = Start(30, Square.WithSurrogate(twin with { CallsPerEvaluation = 4 }), "static");
        using (Journal journal = Journal.Create(FilePath, start))
            await Runner.RunAsync(start, Evaluators.Of(Bowl), new() { Journal = journal }, cancellation.Token);

        var (resumed, _) = await Resume(start);

        Assert.True(cancellation.IsCancellationRequested);
        Assert.Distinct(answered);
        State unbroken = Optimizer.States(start, Bowl).Last();
        Assert.Equal(unbroken.History, resumed.History.AsEnumerable());
        Assert.Equal(unbroken.SurrogateHistory, resumed.State.SurrogateHistory.AsEnumerable());
    }

    [Fact]
    public async Task A_call_that_finishes_after_an_error_is_journalled()
    {
        State start = Start(9, Square.StartingAt([0, 0], [1, 1]));
        var isWindingDown = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var evaluator = Evaluators.OfAsync(
            async (x, token) =>
            {
                if (x[0] == 1)
                    await isWindingDown.Task.WaitAsync(ToolProcess.Patience, token);
                return Bowl(x);
            }
        );

        using (Journal journal = Journal.Create(FilePath, start))
        {
            // The only warning is that the calls under way finish first.
            journal.Listener = _ => isWindingDown.SetResult();
            var options = new RunOptions
            {
                Workers = 2,
                Journal = journal,
                Observer = _ => throw new IOException(),
            };
            await Assert.ThrowsAsync<IOException>(() => Runner.RunAsync(start, evaluator, options));
        }

        Assert.Equal(start.Problem.Starts, Journal.Read(FilePath).Select(evaluation => evaluation.X));
    }
}
