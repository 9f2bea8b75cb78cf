namespace SurrogateMads.Running;

/// <summary>The calls of one run that are under way. Disposal cancels them, and waits until they have ended.</summary>
internal sealed class Workers(IEvaluator evaluator, CallLog log, CancellationToken cancellation) : IAsyncDisposable
{
    private readonly CancellationTokenSource abandonment = CancellationTokenSource.CreateLinkedTokenSource(
        cancellation
    );

    private readonly List<Task<Evaluation[]>> calls = [];

    /// <summary>The latest call of each worker.</summary>
    private readonly List<Task<Evaluation[]>> latest = [];

    public int Busy => calls.Count;

    /// <summary>Whether a call has thrown, which <see cref="FinishedAsync"/> will pass on.</summary>
    public bool HasBroken => calls.Exists(call => call.IsFaulted || call.IsCanceled);

    public void Start(IReadOnlyList<Point> points)
    {
        calls.Add(CallAsync(points));
        if (latest.FindIndex(call => call.IsCompleted) is >= 0 and var idle)
            latest[idle] = calls[^1];
        else
            latest.Add(calls[^1]);
        log.Add(points, latest.IndexOf(calls[^1]));
    }

    /// <summary>Waits for a call, and takes all that have finished, so that the next points build on them.</summary>
    public async Task<List<Evaluation[]>> FinishedAsync()
    {
        Task<Evaluation[]> first = await Task.WhenAny(calls).ConfigureAwait(false);

        // A call that threw stays until no finished evaluation can be lost with it.
        List<Task<Evaluation[]>> answered = calls.FindAll(call => call.IsCompletedSuccessfully);
        List<Evaluation[]> evaluations = [];
        foreach (Task<Evaluation[]> call in answered.Count > 0 ? answered : [first])
        {
            calls.Remove(call);
            evaluations.Add(await call.ConfigureAwait(false));
        }

        return evaluations;
    }

    /// <summary>Cancels the calls, waits for them, and takes those that have an answer all the same.</summary>
    public async Task<List<Evaluation[]>> AbandonAsync()
    {
        await abandonment.CancelAsync().ConfigureAwait(false);
        await ((Task)Task.WhenAll(calls)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return [.. calls.Where(call => call.IsCompletedSuccessfully).Select(call => call.Result)];
    }

    public async ValueTask DisposeAsync()
    {
        await AbandonAsync().ConfigureAwait(false);
        abandonment.Dispose();
    }

    private async Task<Evaluation[]> CallAsync(IReadOnlyList<Point> points)
    {
        try
        {
            var outcomes = await evaluator.EvaluateAsync(points, abandonment.Token).ConfigureAwait(false);
            return outcomes.Count == points.Count
                ? [.. points.Zip(outcomes, (x, outcome) => new Evaluation(x, outcome ?? Evaluators.NullAnswer))]
                : throw new InvalidOperationException(
                    $"The evaluator gave {outcomes.Count} outcomes for {points.Count} points."
                );
        }
        catch (OperationCanceledException) when (abandonment.IsCancellationRequested)
        {
            return [];
        }
    }
}
