namespace SurrogateMads;

/// <summary>A trial on a descent's arc.</summary>
/// <param name="Position">Where on the arc, with 1 for the whole step.</param>
/// <param name="Trial">The trial.</param>
/// <param name="Merit">The merit function there; infinite if it failed.</param>
/// <param name="Bends">How far each response is from its linear model; null if it failed.</param>
internal sealed record Stop(double Position, Trial? Trial, double Merit, double[]? Bends)
{
    /// <summary>The stencil around it, if idle workers have started on that.</summary>
    public Point[]? Foreseen { get; init; }
}

/// <summary>
/// Looks along a descent's arc. A gradient costs n evaluations and a trial one, so it goes on for as long as the next
/// trial promises more than its share.
/// </summary>
internal static class LineSearch
{
    private const int MostCorrections = 3;

    /// <summary>Every stop that was tried, by position, with the iterate first.</summary>
    public static Plan<ImmutableList<Stop>> Run(StepPath path) =>
        Visit(path, [new(0, path.Descent.Iterate, path.Merit, new double[path.Descent.Weights.Length])], 1);

    private static Plan<ImmutableList<Stop>> Visit(StepPath path, ImmutableList<Stop> stops, double position)
    {
        // Bends grow as the square of the position.
        Stop? known = stops
            .Skip(1)
            .Where(s => s.Bends is not null)
            .MinBy(s => Math.Abs(Math.Log(s.Position / position)));
        double[] expected = known?.Bends!.Times(Math.Pow(position / known.Position, 2)) ?? stops[0].Bends!;
        return Try(path, position, expected)
            .Then(stop => Corrected(path, stop, MostCorrections))
            .Then(stop =>
            {
                var visited = stops.Add(stop).Sort((a, b) => a.Position.CompareTo(b.Position));
                bool hasMoved = stop.Trial?.Index != path.Descent.Iterate.Index;

                // With its gradient under way, a gain is worth more than a wait, unless the slope has hardly eased.
                bool isTaken =
                    stop.Foreseen is not null
                    && stop == visited.MinBy(s => s.Merit)
                    && path.Merit - stop.Merit < 0.65 * -path.Slope * stop.Position;
                return hasMoved && !isTaken && StepLength.Next(path, visited) is { } next
                    ? Visit(path, visited, next)
                    : visited;
            });
    }

    private static Plan<Stop> Try(StepPath path, double position, double[] bends)
    {
        // Overrating the bends a little lands the trial just inside the constraints, where it can become the incumbent.
        double[] padded = Array.ConvertAll(bends, bend => bend + 0.05 * Math.Abs(bend));
        double[] displacement = path.At(position, padded).Clamp(path.Chart.Lower, path.Chart.Upper);

        // The speculative gradient of Byrd, Schnabel and Shultz (1988).
        return Plan.Evaluate(
                path.Descent.Iterate,
                path.Chart.ToPoint(displacement),
                mesh =>
                    Stencil
                        .Of(path.Descent, path.Metric, mesh, displacement)
                        .Select(d => path.Chart.ToPoint(displacement.Plus(d)))
            )
            .Select(result =>
            {
                Trial? trial = result.Trial;
                if (path.Descent.Usable(trial) is not { } responses)
                    return new Stop(position, trial, double.PositiveInfinity, null);
                double[] linear = path.Linear(path.Metric.Coordinates(path.Chart.ToCoordinates(trial!.X)));
                return new Stop(position, trial, path.MeritOf(responses), responses.Minus(linear))
                {
                    Foreseen = result.Foreseen,
                };
            });
    }

    /// <summary>Second-order corrections, for as long as curvature breaks constraints and mending them pays.</summary>
    private static Plan<Stop> Corrected(StepPath path, Stop stop, int attempts)
    {
        if (attempts == 0 || path.Descent.Usable(stop.Trial) is not { } responses)
            return stop;

        // Removing the excess saves its penalty, and costs the objective its multipliers' worth.
        double[] excess = Array.ConvertAll(responses.Minus(path.Allowed(stop.Position)), over => Math.Max(0, over));
        double hope = stop.Merit - excess.Dot(path.Descent.Weights) + excess.Dot(path.Descent.Multipliers);
        if (excess.MaxNorm() == 0 || hope > path.Merit)
            return stop;
        return Try(path, stop.Position, stop.Bends!)
            .Then(next =>
                next.Merit < stop.Merit || (next.Trial?.IsFeasible == true && next.Merit < path.Merit)
                    ? Corrected(path, next, next.Trial!.Violation < stop.Trial!.Violation / 4 ? attempts - 1 : 0)
                    : stop
            );
    }
}
