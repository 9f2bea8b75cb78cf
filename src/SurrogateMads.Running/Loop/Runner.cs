using static System.FormattableString;

namespace SurrogateMads.Running;

/// <summary>The loop around <see cref="Mads.Ask"/> and <see cref="Mads.Tell"/>, with workers and a clock.</summary>
public static class Runner
{
    /// <summary>Evaluates until the state stops. No call is under way when it returns or throws.</summary>
    /// <param name="state">From <see cref="Mads.Start"/>, or a later state, whose pending points go first.</param>
    /// <param name="evaluator">The blackbox.</param>
    /// <param name="options">By default, one worker and no time limit.</param>
    /// <param name="cancellation">
    /// Stops the run, which still returns its result. Calls that the evaluator gives up stay pending; the rest count.
    /// </param>
    public static async Task<Result> RunAsync(
        State state,
        IEvaluator evaluator,
        RunOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(state);
        ArgumentNullException.ThrowIfNull(evaluator);
        options ??= new();
        long began = options.Clock.GetTimestamp();

        // One step may call the surrogate thousands of times, so those calls watch the clock too.
        if (state.Problem.Surrogate is { } surrogate)
            state = state.WithSurrogateCalls(points =>
                Interruption(options.TimeLimit, Elapsed(), cancellation) is { } reason
                    ? [.. points.Select(_ => new Outcome.Failure(reason.Message))]
                    : surrogate.Evaluate(points)
            );

        var unsent = new Queue<Candidate>(state.Pending);
        var workers = new Workers(evaluator, cancellation);
        await using (workers.ConfigureAwait(false))
        {
            while (true)
            {
                if (Interruption(options.TimeLimit, Elapsed(), cancellation) is { } reason)
                    state = Mads.Stop(state, reason);
                state = Dispatch(state, unsent, workers, options.Workers);
                if (workers.Busy == 0)
                    return new(state);

                foreach (Evaluation evaluation in await workers.FinishedAsync().ConfigureAwait(false))
                {
                    state = Mads.Tell(state, evaluation);
                    options.Observer?.Invoke(new(state, Elapsed()));
                }
            }
        }

        TimeSpan Elapsed() => options.Clock.GetElapsedTime(began);
    }

    private static StopReason? Interruption(TimeSpan? limit, TimeSpan elapsed, CancellationToken cancellation) =>
        cancellation.IsCancellationRequested ? StopReason.Cancelled
        : elapsed >= limit
            ? new(StopKind.Time, Invariant($"The limit of {limit?.TotalSeconds} s is reached (TimeLimit, MAX_TIME)."))
        : null;

    /// <summary>Fills the idle workers. The core counts pending points, so the budget holds.</summary>
    private static State Dispatch(State state, Queue<Candidate> unsent, Workers workers, int capacity)
    {
        while (state.StopReason is null && workers.Busy < capacity && !workers.HasBroken)
        {
            if (!unsent.TryDequeue(out Candidate? next))
            {
                (state, var candidates) = Mads.Ask(state);
                if (candidates.IsEmpty)
                    break;
                next = candidates[0];
            }

            workers.Start([next.X]);
        }

        return state;
    }
}
