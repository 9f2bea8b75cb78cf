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

    /// <summary>
    /// The fixed n + 1 basis: each axis, and minus their sum. Near a bound, or once the variables' frames have
    /// drifted apart, it is <see cref="Coordinate"/>.
    /// </summary>
    public static IPoll Simplex { get; } = new SimplexPoll();

    /// <summary>
    /// No poll, and so no guarantee of convergence: the run ends when the searches propose nothing new.
    /// </summary>
    public static IPoll None { get; } = new NoPoll();

    /// <summary>A poll without the directions in which the objective rises from a feasible centre.</summary>
    /// <param name="poll">The poll to prune.</param>
    /// <param name="gradient">
    /// The objective's gradient, with NaN for an unknown entry. An exception counts as all unknown.
    /// </param>
    public static IPoll Pruned(IPoll poll, Func<Point, Point> gradient) => new PrunedPoll(poll, new(gradient));

    private sealed record NoPoll() : Part("none"), IPoll
    {
        public bool IsAbsent => true;

        public IReadOnlyList<Point> Directions(StepContext context) => [];
    }

    private sealed record OrthogonalPoll() : Part("orthogonal 2n"), IPoll
    {
        public IReadOnlyList<Point> Directions(StepContext context) =>
            FrameDirections.WithOpposites(
                context,
                FrameDirections.OrthogonalBasis(FrameDirections.StepsInFrame(context), context.Random)
            );
    }

    private sealed record CoordinatePoll() : Part("coordinate"), IPoll
    {
        public IReadOnlyList<Point> Directions(StepContext context) =>
            FrameDirections.WithOpposites(
                context,
                FrameDirections.CoordinateBasis(FrameDirections.StepsInFrame(context))
            );
    }
}
