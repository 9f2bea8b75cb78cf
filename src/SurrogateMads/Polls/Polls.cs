namespace SurrogateMads;

/// <summary>The built-in polls.</summary>
public static class Polls
{
    /// <summary>
    /// OrthoMADS with 2n directions: a random orthogonal basis and its opposites (Abramson et al., 2009).
    /// </summary>
    public static IPoll Orthogonal { get; } = new OrthogonalPoll();

    /// <summary>
    /// OrthoMADS with n + 1 directions: an orthogonal basis turned towards the last success, and its negative sum
    /// (Audet, Ianni, Le Digabel and Tribes, 2014).
    /// </summary>
    public static IPoll Minimal { get; } = new MinimalPoll();

    /// <summary>One frame along each axis, both ways.</summary>
    public static IPoll Coordinate { get; } = new CoordinatePoll();

    private sealed record OrthogonalPoll : IPoll
    {
        public IReadOnlyList<Point> Directions(StepContext context) =>
            FrameDirections.WithOpposites(
                context,
                FrameDirections.OrthogonalBasis(FrameDirections.StepsInFrame(context), context.Random)
            );
    }

    private sealed record CoordinatePoll : IPoll
    {
        public IReadOnlyList<Point> Directions(StepContext context) =>
            FrameDirections.WithOpposites(
                context,
                FrameDirections.CoordinateBasis(FrameDirections.StepsInFrame(context))
            );
    }
}
