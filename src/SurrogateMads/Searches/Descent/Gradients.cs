namespace SurrogateMads;

/// <summary>The slopes of every response along a metric's directions, by finite differences on a stencil.</summary>
/// <param name="Slopes">One row for each response.</param>
/// <param name="Curvatures">
/// For each displacement taken both ways: itself, in the chart, and the Lagrangian's second difference.
/// </param>
internal sealed record Gradients(double[][] Slopes, (double[] Displacement, double Curvature)[] Curvatures)
{
    /// <summary>What is tried, as a multiple of a displacement, after each failure along it.</summary>
    private static ReadOnlySpan<double> Retries => [-1, 0.5, -0.25];

    public static Plan<(Descent Descent, Gradients Gradients)> Take(Descent descent, Metric metric) =>
        Plan.From(context =>
        {
            LocalChart chart = descent.Chart;
            double[][] stencil =
                descent.Foreseen?.Select(chart.ToCoordinates).ToArray() ?? Stencil.Of(descent, metric, context.Mesh);

            // A difference over a whole grain is mostly curvature once the slope is small, and the other side cancels
            // that.
            bool isGranular = descent.Problem.Free.Any(i => descent.Problem.Variables[i].Granularity > 0);
            double[][] opposites =
                descent.IsCentral || (isGranular && descent.Record.IsDoubtful)
                    ? Array.ConvertAll(stencil, d => Opposite(chart, d))
                    : [];
            return Plan.Evaluate(
                    descent.Iterate,
                    (descent.Foreseen ?? stencil.Select(chart.ToPoint)).Concat(opposites.Select(chart.ToPoint))
                )
                .Then(trials => Repair(descent.Seeing(trials), stencil, trials, 0))
                .Select(trials => (descent.Seeing(trials), Differences(descent.Seeing(trials), metric, trials)));
        });

    private static double[] Opposite(LocalChart chart, double[] displacement) =>
        displacement.Index().All(d => -d.Item >= chart.Lower[d.Index] && -d.Item <= chart.Upper[d.Index])
            ? displacement.Times(-1)
            : displacement.Times(2);

    private static Plan<Trial?[]> Repair(Descent descent, double[][] stencil, Trial?[] trials, int attempt)
    {
        int[] missing =
        [
            .. Enumerable
                .Range(0, stencil.Length)
                .Where(k =>
                    !IsInformative(descent, trials[k])
                    && !IsInformative(descent, trials.ElementAtOrDefault(stencil.Length + k))
                ),
        ];
        if (missing.Length == 0 || attempt == Retries.Length)
            return trials;

        (LocalChart chart, double factor) = (descent.Chart, Retries[attempt]);
        return Plan.Evaluate(descent.Iterate, missing.Select(k => chart.ToPoint(stencil[k].Times(factor))))
            .Then(retried =>
            {
                Trial?[] repaired = [.. trials];
                foreach (var (position, k) in missing.Index())
                    repaired[k] = retried[position];
                return Repair(descent, stencil, repaired, attempt + 1);
            });
    }

    private static bool IsInformative(Descent descent, Trial? trial) =>
        descent.Usable(trial) is not null && trial!.Index != descent.Iterate.Index;

    /// <summary>
    /// Solves for the slopes from where the points actually landed, which the mesh and the bounds decide.
    /// </summary>
    private static Gradients Differences(Descent descent, Metric metric, Trial?[] trials)
    {
        (LocalChart chart, double[] values) = (descent.Chart, descent.Values);
        var (span, changes, curvatures) = (
            new Orthogonalization(),
            new List<double[]>(),
            new List<(double[], double)>()
        );
        for (int k = 0; k < chart.Dimension; k++)
        {
            var sides = ((Trial?[])[trials[k], trials.ElementAtOrDefault(chart.Dimension + k)])
                .Where(trial => IsInformative(descent, trial))
                .Select(trial => (D: chart.ToCoordinates(trial!.X), Change: descent.Usable(trial)!.Minus(values)))
                .ToArray();
            if (sides.Length == 0)
                continue;

            var (d, change) = sides[0];
            double[] u = metric.Coordinates(d);
            if (
                sides is [_, var (other, otherChange)]
                && other.Dot(d) / d.Dot(d) is var t
                && Math.Abs(t - 1) > 0.1
                && Math.Abs(t) > 0.1
            )
            {
                // The parabola through 0, 1 and t.
                double[] bend = otherChange.Plus(change, -t).Times(1 / (t * (t - 1)));
                curvatures.Add((d, 2 * bend.Dot(descent.Multipliers)));
                (u, change) = (
                    u.Times(-t / (1 - t)).Plus(metric.Coordinates(other), 1 / (t * (1 - t))),
                    change.Minus(bend)
                );
            }
            else if (descent.Record.Steps > 0)
            {
                // The metric knows the curvature, which is the leading error of a one-sided difference.
                change[0] -= u.Dot(u) / 2;
            }

            if (span.TryAdd(u, 1e-8 * u.Norm()))
                changes.Add(change);
        }

        double[][] slopes = Vec.Rows(
            values.Length,
            j => span.LeastNorm([.. changes.Select(change => change[j])], chart.Dimension)
        );
        return new(slopes, [.. curvatures]);
    }
}
