namespace SurrogateMads;

/// <summary>One iteration of a descent: gradients, an update of the metric, an SQP step and a line search.</summary>
internal static class DescentIteration
{
    public static Plan<Descent> Run(Descent from)
    {
        Metric old = from.Metric ?? Metric.Diagonal(Vec.Filled(from.Problem.Free.Length, 1));
        return Gradients
            .Take(from, old)
            .Then(taken =>
                Plan.From(context =>
                {
                    Descent descent = taken.Descent with
                    {
                        Foreseen = null,
                        HasFlatSlope = taken.Gradients.Slopes[0].Contains(0),
                    };
                    double[][] gradients = Array.ConvertAll(taken.Gradients.Slopes, old.Gradient);
                    if (!gradients.All(Vec.IsFinite) || (descent.Metric is null && gradients.Max(Vec.MaxNorm) == 0))
                        return descent with { Record = descent.Record.Stalled() };

                    if (OffPlateau(descent, gradients) is { } retreated)
                        return retreated;

                    descent = descent with
                    {
                        Metric = MetricLearning.Learn(descent, old, taken.Gradients),
                        Secant = null,
                        Sensitivity = Sensitivity(descent, gradients, context.Mesh),
                    };
                    return StepPath.Of(descent, gradients) is { Slope: < 0 } path
                        ? LineSearch.Run(path).Select(stops => Moved(path, stops))
                        : descent with
                        {
                            Record = descent.Record.SetBack() with { Promise = 0 },
                        };
                })
            );
    }

    /// <summary>
    /// A violated constraint without slope cannot be mended from here. The descent goes back to where it held, and
    /// makes breaking it dear. With no way back it stalls, once no other violation is left to mend. Null if it may go
    /// on.
    /// </summary>
    private static Descent? OffPlateau(Descent descent, double[][] gradients)
    {
        double[] values = descent.Values;
        int[] violated = [.. Enumerable.Range(1, values.Length - 1).Where(j => values[j] > 0)];
        int[] flat = Array.FindAll(violated, j => gradients[j].MaxNorm() == 0);
        if (flat.Length > 0 && descent.Secant is { From: var from } && flat.All(j => from.Responses![j] < values[j]))
            return descent with
            {
                Iterate = from,
                Secant = null,
                Weights = Vec.Of(
                    values.Length,
                    j => flat.Contains(j) ? 100 * descent.Record.LastGain / values[j] : descent.Weights[j]
                ),
                Record = descent.Record.SetBack(),
            };
        return flat.Length > 0 && flat.Length == violated.Length
            ? descent with
            {
                Record = descent.Record.Stalled(),
            }
            : null;
    }

    /// <summary>A constraint must also survive the rounding of a step to the mesh.</summary>
    private static double[] Sensitivity(Descent descent, double[][] gradients, Mesh mesh)
    {
        LocalChart chart = descent.Chart;
        double[] rounding = chart.OwnSizes(descent.Iterate.X.Select(x => 2e-16 * Math.Abs(x)));
        double[] snapping =
        [
            .. chart.Sizes(mesh.Size).Select((step, k) => chart.Variable(k).Granularity > 0 ? 0 : step / 2),
        ];
        return Vec.Of(
            gradients.Length,
            j => Array.ConvertAll(gradients[j], Math.Abs).Dot(j == 0 ? rounding : rounding.Plus(snapping))
        );
    }

    /// <summary>
    /// Exact gradients can feel their way along an edge for as long as the steps have some length; rough ones cannot.
    /// </summary>
    private static bool MeetsEdge(Descent descent, Stop best, ImmutableList<Stop> stops) =>
        stops.Count(stop => stop.Bends is null && stop.Position > best.Position && stop.Position <= 1) > 1
        && (best.Position < 0.02 || descent.Error > 1e-9 * Math.Abs(descent.Iterate.Objective));

    /// <summary>
    /// Whether the merit leaps just past the best stop. Past a kink it would rise in proportion instead.
    /// </summary>
    private static bool MeetsJump(StepPath path, Stop best, ImmutableList<Stop> stops) =>
        stops.FindAll(stop => stop.Position > best.Position && stop.Bends is not null) is [var near, .., var far]
        && near.Merit - best.Merit > 5 * Math.Max(-path.Slope * near.Position, path.Descent.Error)
        && far.Merit - best.Merit < 0.3 * (near.Merit - best.Merit) * far.Position / near.Position;

    private static Descent Moved(StepPath path, ImmutableList<Stop> stops)
    {
        Descent descent = path.Descent;
        Stop best = stops.MinBy(stop => stop.Merit)!;
        double gain = path.Merit - best.Merit;
        double[] moved = path.Chart.ToCoordinates(best.Trial!.X);
        DescentRecord record = descent.Record.Promised(
            -path.Slope,
            fellShort: gain < 0.2 * -path.Slope && moved.MaxNorm() < 0.1
        );
        bool isBlocked = MeetsEdge(descent, best, stops) || MeetsJump(path, best, stops);
        if (best.Position == 0)
            return descent with { Record = isBlocked ? record.Stalled() : record.SetBack() };

        return descent with
        {
            Iterate = best.Trial,
            Foreseen = best.Foreseen,
            Secant = new(descent.Iterate, path.Metric.Coordinates(moved), path.LagrangianSlopes),
            Radius = Math.Max(2 * moved.MaxNorm(), descent.Radius / 2),
            Record = record.Stepped(
                gain,
                descent.Iterate.Objective - best.Trial.Objective,
                gain > 2 * descent.Error,
                isBlocked
            ),
        };
    }
}
