namespace SurrogateMads.Running;

/// <summary>An evaluator whose calls outlive the process that started them.</summary>
internal interface IDurableEvaluator : IEvaluator
{
    /// <summary>
    /// Keeps the calls of a killed run whose points are all still wanted, or that have answered for new points, and
    /// ends the others. Evaluating the points of a kept call waits for it, and starts nothing.
    /// </summary>
    /// <param name="wanted">The points that need an answer. Those of the kept calls are removed.</param>
    /// <param name="isNew">Whether a point is of this problem, and has no answer yet.</param>
    /// <returns>The points of each kept call.</returns>
    Task<List<Point[]>> AdoptAsync(List<Point> wanted, Func<Point, bool> isNew);

    /// <summary>Drops what it holds of a call, whose answer is now safe in the journal.</summary>
    void Forget(IReadOnlyList<Point> points);
}
