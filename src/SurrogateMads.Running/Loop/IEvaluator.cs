namespace SurrogateMads.Running;

/// <summary>Calls a blackbox. A run with several workers uses one evaluator from several threads at once.</summary>
public interface IEvaluator
{
    /// <summary>One outcome for each point, in order.</summary>
    /// <remarks>
    /// A point that fails is an <see cref="Outcome.Failure"/>. An exception means that the run cannot go on, apart from
    /// an <see cref="OperationCanceledException"/> after cancellation, which leaves the points unevaluated.
    /// </remarks>
    Task<IReadOnlyList<Outcome>> EvaluateAsync(IReadOnlyList<Point> points, CancellationToken cancellation);
}
