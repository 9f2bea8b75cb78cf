namespace SurrogateMads.Running;

/// <summary>Evaluators for delegates. An exception from the delegate fails that point alone.</summary>
public static class Evaluators
{
    /// <summary>Calls a function on a thread of its own, so that a blocking one cannot starve the others.</summary>
    public static IEvaluator Of(Func<Point, Outcome> blackbox)
    {
        ArgumentNullException.ThrowIfNull(blackbox);
        return new DelegateEvaluator(
            (x, _) =>
                Task.Factory.StartNew(
                    () => blackbox(x),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
        );
    }

    /// <summary>Awaits a function, which may give up when the run is cancelled.</summary>
    public static IEvaluator OfAsync(Func<Point, CancellationToken, Task<Outcome>> blackbox)
    {
        ArgumentNullException.ThrowIfNull(blackbox);
        return new DelegateEvaluator(blackbox);
    }

    private sealed class DelegateEvaluator(Func<Point, CancellationToken, Task<Outcome>> blackbox) : IEvaluator
    {
        public async Task<IReadOnlyList<Outcome>> EvaluateAsync(
            IReadOnlyList<Point> points,
            CancellationToken cancellation
        )
        {
            var outcomes = new Outcome[points.Count];
            for (int k = 0; k < outcomes.Length; k++)
                outcomes[k] = await CallAsync(points[k], cancellation).ConfigureAwait(false);
            return outcomes;
        }

        private async Task<Outcome> CallAsync(Point x, CancellationToken cancellation)
        {
            try
            {
                return await blackbox(x, cancellation).ConfigureAwait(false)
                    ?? new Outcome.Failure("The blackbox returned null.");
            }
            catch (Exception error)
                when (error is not OperationCanceledException || !cancellation.IsCancellationRequested)
            {
                return new Outcome.Failure(error.Message);
            }
        }
    }
}
