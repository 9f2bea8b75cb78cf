namespace SurrogateMads;

/// <summary>
/// Measures noise from points so close together that any smooth function is linear among them, after Moré and Wild
/// (2011).
/// </summary>
internal static class NoiseProbe
{
    public static Plan<Descent> Run(Descent descent, int count) => Run(descent, count, 1e-8, attempts: 3);

    /// <summary>
    /// Evenly spaced points on the mesh, in a random direction inwards; null without a real variable.
    /// </summary>
    public static Point[]? Line(Descent descent, StepContext context, int count, double spacing)
    {
        LocalChart chart = descent.Chart;
        double[] random = context.Random.Direction(chart.Dimension),
            steps = chart.Sizes(context.Mesh.Size);
        double[] direction = Vec.Of(
            chart.Dimension,
            k =>
                chart.Variable(k).Granularity > 0
                    ? 0
                    : steps[k]
                        * Math.Ceiling(spacing * Math.Abs(random[k]) / steps[k])
                        * (chart.Upper[k] >= -chart.Lower[k] ? 1 : -1)
        );
        return direction.MaxNorm() == 0
            ? null
            : [.. Enumerable.Range(1, count).Select(k => chart.ToPoint(direction.Times(k)))];
    }

    private static Plan<Descent> Run(Descent descent, int count, double spacing, int attempts) =>
        Plan.From(context =>
        {
            if (Line(descent, context, count, spacing) is not { } points)
                return descent;
            return Plan.Evaluate(descent.Iterate, points)
                .Then(trials =>
                {
                    Descent seen = descent.Seeing(trials);
                    (double At, double[] Values)[] line =
                    [
                        .. trials
                            .Prepend(descent.Iterate)
                            .Index()
                            .Select(trial => ((double)trial.Index, trial.Item?.FiniteResponses()!))
                            .Where(sample => sample.Item2 is not null),
                    ];

                    // Values that do not move are printed too coarsely for this spacing; a wider one shows their
                    // digits.
                    bool isFlat = line.Length > 1 && line.All(sample => sample.Values[0] == line[0].Values[0]);
                    if (attempts > 1 && (isFlat ? seen.Noise[0].Digits is < 5 or > 14 : line.Length < 3))
                        return Run(seen, count, isFlat ? spacing * 1e3 : spacing, attempts - 1);
                    return line.Length < 3
                        ? seen
                        : seen with
                        {
                            Noise =
                            [
                                .. seen.Noise.Select(
                                    (noise, j) => noise.Measuring(Scatter(line, j), line[0].Values[j])
                                ),
                            ],
                        };
                });
        });

    /// <summary>The deviation of one response from its least-squares line.</summary>
    private static double Scatter((double At, double[] Values)[] line, int response)
    {
        var span = Orthogonalization.Of([Vec.Filled(line.Length, 1), Array.ConvertAll(line, sample => sample.At)], 0)!;
        double[] changes = Array.ConvertAll(line, sample => sample.Values[response] - line[0].Values[response]);
        return span.Split(changes).Outside.Norm() / Math.Sqrt(line.Length - 2);
    }
}
