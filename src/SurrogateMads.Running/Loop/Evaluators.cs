namespace SurrogateMads.Running;

/// <summary>Evaluators for delegates. An exception from the delegate fails the points of that call alone.</summary>
public static class Evaluators
{
    internal static Outcome NullAnswer { get; } = new Outcome.Failure("The blackbox returned null.");

    /// <summary>Calls a function on a thread of its own, so that a blocking one cannot starve the others.</summary>
    public static IEvaluator Of(Func<Point, Outcome> blackbox)
    {
        ArgumentNullException.ThrowIfNull(blackbox);
        return OfAsync((x, _) => OnOwnThread(() => blackbox(x)));
    }

    /// <summary>Awaits a function, which may give up when the run is cancelled.</summary>
    public static IEvaluator OfAsync(Func<Point, CancellationToken, Task<Outcome>> blackbox)
    {
        ArgumentNullException.ThrowIfNull(blackbox);
        IEvaluator single = OfBatchAsync(
            async (points, token) => [await blackbox(points[0], token).ConfigureAwait(false)]
        );
        return new DelegateEvaluator((points, token) => InTurnAsync(single, points, token), isPointwise: true);
    }

    /// <summary>
    /// Calls a function of up to <see cref="RunOptions.BlockSize"/> points on a thread of its own. It gives an outcome
    /// for each, in order.
    /// </summary>
    public static IEvaluator OfBatch(Func<IReadOnlyList<Point>, IReadOnlyList<Outcome>> blackbox)
    {
        ArgumentNullException.ThrowIfNull(blackbox);
        return OfBatchAsync((points, _) => OnOwnThread(() => blackbox(points)));
    }

    /// <summary>
    /// Awaits a function of up to <see cref="RunOptions.BlockSize"/> points. A wrong count fails them all.
    /// </summary>
    public static IEvaluator OfBatchAsync(
        Func<IReadOnlyList<Point>, CancellationToken, Task<IReadOnlyList<Outcome>>> blackbox
    )
    {
        ArgumentNullException.ThrowIfNull(blackbox);
        return new DelegateEvaluator(
            async (points, token) =>
            {
                try
                {
                    IReadOnlyList<Outcome>? outcomes = await blackbox(points, token).ConfigureAwait(false);
                    return outcomes?.Count == points.Count
                        ? [.. outcomes.Select(outcome => outcome ?? NullAnswer)]
                        : Failures(
                            points,
                            $"The blackbox gave {outcomes?.Count ?? 0} outcomes for {points.Count} points."
                        );
                }
                catch (Exception error) when (error is not OperationCanceledException || !token.IsCancellationRequested)
                {
                    return Failures(points, error.Message);
                }
            }
        );
    }

    /// <summary>Fails the points of a call that takes longer than this, and cancels its token.</summary>
    /// <remarks>
    /// .NET cannot end a thread, so a delegate that ignores the token runs on unheard. For an executable, use
    /// <see cref="BlackboxCommand.Timeout"/>.
    /// </remarks>
    /// <exception cref="ArgumentException">The timeout is not positive, or is over 49 days.</exception>
    public static IEvaluator WithTimeout(this IEvaluator evaluator, TimeSpan timeout)
    {
        ArgumentNullException.ThrowIfNull(evaluator);
        Timeouts.Checked(timeout);
        return new DelegateEvaluator(
            async (points, token) =>
            {
                using var patience = CancellationTokenSource.CreateLinkedTokenSource(token);
                Task<IReadOnlyList<Outcome>> call = evaluator.EvaluateAsync(points, patience.Token);
                try
                {
                    return await call.WaitAsync(timeout, CancellationToken.None).ConfigureAwait(false);
                }
                catch (TimeoutException) when (!call.IsFaulted)
                {
                    await patience.CancelAsync().ConfigureAwait(false);
                    return Failures(points, Timeouts.Cause(timeout));
                }
            },
            IsPointwise(evaluator)
        );
    }

    /// <summary>Whether it takes points in turn, so that a block would only put finished ones at risk.</summary>
    internal static bool IsPointwise(IEvaluator evaluator) =>
        evaluator is DelegateEvaluator { IsPointwise: true } or IDurableEvaluator { IsPointwise: true };

    internal static async Task<IReadOnlyList<Outcome>> InTurnAsync(
        IEvaluator evaluator,
        IReadOnlyList<Point> points,
        CancellationToken cancellation
    )
    {
        List<Outcome> outcomes = [];
        foreach (Point x in points)
            outcomes.AddRange(await evaluator.EvaluateAsync([x], cancellation).ConfigureAwait(false));
        return outcomes;
    }

    internal static Outcome[] Failures(IReadOnlyList<Point> points, string cause) =>
        [.. points.Select(_ => new Outcome.Failure(cause))];

    private static Task<T> OnOwnThread<T>(Func<T> call) =>
        Task.Factory.StartNew(call, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private sealed class DelegateEvaluator(
        Func<IReadOnlyList<Point>, CancellationToken, Task<IReadOnlyList<Outcome>>> evaluate,
        bool isPointwise = false
    ) : IEvaluator
    {
        public bool IsPointwise => isPointwise;

        public Task<IReadOnlyList<Outcome>> EvaluateAsync(
            IReadOnlyList<Point> points,
            CancellationToken cancellation
        ) => evaluate(points, cancellation);
    }
}
