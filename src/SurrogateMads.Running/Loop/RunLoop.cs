using static System.FormattableString;

namespace SurrogateMads.Running;

/// <summary>One run: it replays the journal, then asks, evaluates, journals and tells until the state stops.</summary>
internal sealed class RunLoop
{
    private readonly IEvaluator evaluator;
    private readonly RunOptions options;
    private readonly CancellationToken cancellation;
    private readonly JournalContent earlier;
    private readonly WatchedSurrogate? surrogate;
    private readonly CallLog log;
    private Course course;
    private List<Point> unsent = [];
    private int unjournalledAsks;

    /// <summary>The answers that the course has not yet accepted.</summary>
    private Queue<Evaluation> arrived = [];

    /// <summary>Null during the replay, which the time limit must not cut short.</summary>
    private long? began;

    public RunLoop(State state, IEvaluator evaluator, RunOptions options, CancellationToken cancellation)
    {
        (this.evaluator, this.cancellation) = (evaluator, cancellation);
        this.options = Evaluators.IsPointwise(evaluator) ? options with { BlockSize = 1 } : options;
        earlier = options.Journal?.Take(state) ?? new();
        log = new(earlier.Entries);
        if (state.Problem.Surrogate is { } twin)
        {
            surrogate = new(twin, options.Journal, earlier.SurrogateCalls, Interruption, cancellation);
            state = state.WithSurrogateCalls(surrogate.Evaluate);
        }

        course = new(state, options.IsSynchronous);
    }

    private TimeSpan Elapsed => began is { } start ? options.Clock.GetElapsedTime(start) : TimeSpan.Zero;

    public async Task<Result> RunAsync()
    {
        CatchUp();
        began = options.Clock.GetTimestamp();
        var workers = new Workers(evaluator, log, cancellation);
        await using (workers.ConfigureAwait(false))
        {
            try
            {
                await DriveAsync(workers).ConfigureAwait(false);
            }
            catch (Exception error)
            {
                // Calls that finish in spite of the error are as costly as any other.
                List<Evaluation[]> rescued = await workers.AbandonAsync().ConfigureAwait(false);
                if (error is not JournalException)
                    Record(rescued);
                State told = course.Release(_ => { }).State;
                new Result(Mads.Tell(told, [.. arrived, .. rescued.SelectMany(call => call)])).AttachTo(error);
                throw;
            }
        }

        return new(course.Release(Observe).State);
    }

    private void CatchUp()
    {
        Replay replay = Replay.Of(course, earlier.Entries, cancellation);
        surrogate?.ThrowIfUnrecorded();
        if (replay.Followed is { } followed && !cancellation.IsCancellationRequested)
        {
            options.Journal!.Append([JournalLines.WarmStart(followed)]);
            options.Journal.Warn(
                null,
                "The run no longer proposes the journal's points, as after a change of strategy, seed, start, limits, "
                    + $"release or processor. All {earlier.Entries.Count} evaluations serve as a warm start."
            );
        }

        course = replay.Course;
        unsent = course.Unanswered();
        foreach (State state in replay.Told)
            options.Observer?.Invoke(new(state, TimeSpan.Zero, log) { IsReplayed = true });
    }

    private async Task DriveAsync(Workers workers)
    {
        Ask(options.Workers);
        if (evaluator is IDurableEvaluator durable && !cancellation.IsCancellationRequested)
            foreach (Point[] block in await durable.AdoptAsync(options.Journal?.Run ?? Guid.Empty, unsent, IsNew).ConfigureAwait(false))
                workers.Start(block);

        for (Send(workers); workers.Busy > 0; Send(workers))
        {
            List<Evaluation[]> calls = await workers.FinishedAsync().ConfigureAwait(false);
            arrived = new(calls.SelectMany(call => call));
            Record(calls);
            for (; arrived.Count > 0; arrived.Dequeue())
                course = course.Accept(arrived.Peek(), Observe);
            Ask(workers.HasBroken ? 0 : options.Workers - workers.Busy);
        }
    }

    /// <summary>Asks for enough points to fill the idle workers. The core counts them, so the budget holds.</summary>
    private void Ask(int idle)
    {
        bool mayAsk = !options.IsSynchronous || course.State.Pending.IsEmpty;
        while (!HasStopped() && mayAsk && unsent.Count < (long)idle * options.BlockSize)
        {
            var (state, candidates) = Mads.Ask(course.State);

            // A stop during the step may have cut the surrogate's calls short, and no replay would repeat that.
            if (HasStopped())
                break;
            course = course with { State = state };
            unjournalledAsks++;
            unsent.AddRange(candidates.Select(candidate => candidate.X));
            mayAsk = !candidates.IsEmpty;
        }
    }

    /// <summary>Shares the unsent points evenly among the idle workers.</summary>
    private void Send(Workers workers)
    {
        while (unsent.Count > 0 && workers.Busy < options.Workers && !workers.HasBroken && !HasStopped())
        {
            int size = Math.Min(options.BlockSize, 1 + (unsent.Count - 1) / (options.Workers - workers.Busy));
            workers.Start(unsent[..size]);
            unsent.RemoveRange(0, size);
        }
    }

    private void Record(List<Evaluation[]> calls)
    {
        if (calls.All(call => call is []))
            return;
        options.Journal?.Append(
            calls
                .SelectMany(call => call.Index())
                .Select((e, k) => JournalLines.Evaluation(e.Item, k == 0 ? unjournalledAsks : 0, e.Index > 0))
        );
        unjournalledAsks = 0;
        if (evaluator is IDurableEvaluator durable)
            calls.ForEach(call => durable.Forget([.. call.Select(evaluation => evaluation.X)]));
    }

    private bool IsNew(Point x) =>
        course.State.Problem.Allows(x) && earlier.Entries.TrueForAll(entry => !entry.Evaluation.X.Equals(x));

    private void Observe(State state) => options.Observer?.Invoke(new(state, Elapsed, log));

    private bool HasStopped()
    {
        surrogate?.ThrowIfUnrecorded();
        if (Interruption() is { } reason)
            course = course with { State = Mads.Stop(course.State, reason) };
        return course.State.StopReason is not null;
    }

    private StopReason? Interruption() =>
        cancellation.IsCancellationRequested ? StopReason.Cancelled
        : began is not null && options.MaxTime is { } limit && Elapsed >= limit
            ? new(StopKind.Time, Invariant($"The limit of {limit.TotalSeconds} s is reached (MaxTime, MAX_TIME)."))
        : began is not null && log.Count >= options.MaxBlocks
            ? new(
                StopKind.Evaluations,
                $"The limit of {options.MaxBlocks} blocks is reached (MaxBlocks, MAX_BLOCK_EVAL)."
            )
        : null;
}
