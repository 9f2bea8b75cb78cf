namespace SurrogateMads;

/// <summary>See <see cref="Searches.HierarchicalGp"/>.</summary>
/// <param name="Hierarchy">The model of the whole domain so far; null before the first turn.</param>
/// <param name="Solutions">The last turn's solutions, from which this turn also starts.</param>
internal sealed record HierarchicalSearch(Hierarchy? Hierarchy = null, ImmutableList<Point>? Solutions = null)
    : Part("hierarchical-gp"),
        ISearch
{
    public Suggestion Suggest(StepContext context)
    {
        State state = context.State;
        if ((Hierarchy?.Extended(state) ?? Hierarchy.Of(state)) is not { } hierarchy)
            return Suggestion.None;

        (TrainingSet frame, Trial best) = (hierarchy.Frame, state.Barrier.Closest!);
        double[][] starts =
        [
            .. Solutions?.Select(frame.Chart.ToCoordinates) ?? [],
            frame.Chart.ToCoordinates(best.X),
            .. LatinHypercube.Sample(40 + 5 * context.Dimension, frame.Lower, frame.Upper, context.Random),
        ];
        double range = frame.Samples.Outputs.Max(y => y[0]) - frame.Samples.Outputs.Min(y => y[0]);
        var solutions = new Homotopy(hierarchy.Predictor, frame.Lower, frame.Upper).Solve(
            [.. starts.Select(u => u.Clamp(frame.Lower, frame.Upper))],
            range
        );

        var points = solutions
            .SelectMany(u => LocalDesign(hierarchy, u, context.Random).Prepend(u))
            .Select(frame.Chart.ToPoint);
        return new([.. points])
        {
            Anchor = best,
            IsOpportunistic = false,
            Successor = new HierarchicalSearch(hierarchy, [.. solutions.Select(frame.Chart.ToPoint)]),
        };
    }

    /// <summary>
    /// Points around a candidate, at a fraction of its distance to the samples, so that its cluster is finer than they.
    /// </summary>
    private static double[][] LocalDesign(Hierarchy hierarchy, double[] candidate, RandomSource random)
    {
        double radius =
            0.5
            * Math.Sqrt(
                Spreading.SquaredDistances(hierarchy.Points, candidate).Order().Take(candidate.Length + 1).Average()
            );
        return Vec.Rows((candidate.Length + 3) / 4, _ => candidate.Plus(random.Direction(candidate.Length), radius));
    }
}
