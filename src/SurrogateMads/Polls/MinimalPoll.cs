namespace SurrogateMads;

/// <summary>OrthoMADS with n + 1 directions. See <see cref="Polls.Minimal"/>.</summary>
internal sealed record MinimalPoll() : Part("orthogonal n + 1"), IPoll
{
    public IReadOnlyList<Point> Directions(StepContext context)
    {
        double[] steps = FrameDirections.StepsInFrame(context);
        double[][] basis = FrameDirections.OrthogonalBasis(steps, context.Random);
        double[] target = context.State.LastSuccess is { } move
            ? context.FrameChart(move.From).ToCoordinates(move.To.X)
            : context.Random.Direction(steps.Length);
        basis = Array.ConvertAll(basis, d => FrameDirections.InFrames(d, steps).Dot(target) < 0 ? d.Times(-1) : d);

        // The set spans positively exactly when the last direction has a negative weight on every other.
        double[] sum = FrameDirections.InFrames(basis.Combine(Vec.Filled(steps.Length, -1)), steps);
        double[] last = FrameDirections.Rounded(sum, steps);
        double[] weights = FrameDirections.Span(basis, steps)!.LeastSquares(FrameDirections.InFrames(last, steps));

        // On a coarse mesh rounding can lose that, and a direction that it leaves uncovered gets its opposite.
        var uncovered = basis.Where((_, k) => weights[k] > -1e-6).Select(d => d.Times(-1));
        return [.. basis.Append(last).Concat(uncovered).Select(d => FrameDirections.Direction(context, d))];
    }
}
