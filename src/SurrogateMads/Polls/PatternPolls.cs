namespace SurrogateMads;

/// <summary>See <see cref="Polls.Simplex"/>.</summary>
internal sealed record SimplexPoll() : Part("simplex"), IPoll
{
    public IReadOnlyList<Point> Directions(StepContext context)
    {
        // Within a frame of a bound, only directions along the faces can generate every feasible one.
        LocalChart chart = context.FrameChart(context.Centre);
        if (chart.Lower.Max() > -1 || chart.Upper.Min() < 1)
            return Polls.Coordinate.Directions(context);

        // The diagonal is the only way down each axis, and a poor one for a variable whose frame lags behind.
        double[] shrinkage = chart.Sizes(context.Mesh.InitialFrameSize);
        if (shrinkage.Max() >= 2 * shrinkage.Min())
            return Polls.Coordinate.Directions(context);
        double[] steps = FrameDirections.StepsInFrame(context);
        return
        [
            .. FrameDirections
                .CoordinateBasis(steps)
                .Append(steps.Times(-1))
                .Select(d => FrameDirections.Direction(context, d)),
        ];
    }
}

/// <summary>See <see cref="Polls.Pruned"/>.</summary>
internal sealed record PrunedPoll(IPoll Poll, KnownGradient Gradient) : Part($"pruned {Poll.Name}"), IPoll
{
    public IReadOnlyList<Point> Directions(StepContext context)
    {
        // An infeasible centre may need to go uphill.
        var directions = Poll.Directions(context);
        if (!context.Centre.IsFeasible)
            return directions;

        // A direction that moves an unknown entry has a slope of NaN, and stays.
        double[] gradient =
        [
            .. Gradient
                .At(context.Centre.X)
                .Select(
                    (slope, i) =>
                        slope * context.Mesh.FrameSize[i] * context.Problem.RulerOf(i).UnitAt(context.Centre.X[i])
                ),
        ];
        return [.. directions.Where(d => !(d.Select((move, i) => move == 0 ? 0 : move * gradient[i]).Sum() > 0))];
    }
}
