namespace SurrogateMads;

/// <summary>
/// The arc along which a descent looks: a multiple of the SQP step, bent back inside the bounds and the constraints.
/// </summary>
internal sealed class StepPath
{
    private readonly double[][] slopes;
    private readonly SqpStep step;
    private readonly double[] values,
        aims;

    private StepPath(Descent descent, double[][] slopes, double[] aims, SqpStep step) =>
        (Descent, Chart, values, this.slopes, this.aims, this.step) = (
            descent,
            descent.Chart,
            descent.Values,
            slopes,
            aims,
            step
        );

    /// <summary>The descent, with this step's multipliers and merit function.</summary>
    public Descent Descent { get; }

    public LocalChart Chart { get; }

    public Metric Metric => Descent.Metric!;

    /// <summary>The merit at the iterate.</summary>
    public double Merit => MeritOf(values);

    /// <summary>The merit's derivative along the arc, by the linear models.</summary>
    public double Slope => MeritOf(Linear(step.Coordinates)) - Merit;

    public double[] LagrangianSlopes => slopes.Combine(step.Multipliers);

    /// <summary>The arc of a descent that has a metric; null if the numbers allow no step.</summary>
    public static StepPath? Of(Descent descent, double[][] gradients)
    {
        double[][] slopes = Array.ConvertAll(gradients, descent.Metric!.Slopes);

        // It aims two errors inside each constraint, and ignores one that it has no way to move.
        double[] aims =
        [
            .. descent
                .Values.Plus(descent.Errors, 2)
                .Select((aim, j) => slopes[j].MaxNorm() > 0 ? aim : double.MinValue),
        ];
        var (lower, upper) = descent.Chart.Box(descent.Radius);
        if (SqpStep.Solve(descent.Metric, aims, slopes, lower, upper) is not { } step)
            return null;

        // An inactive constraint keeps a small weight, or a long step could break it for free.
        double[] weights = step.Weights(descent.Weights);
        for (int j = 1; j < weights.Length; j++)
            weights[j] = Math.Max(weights[j], slopes[j].Norm() > 0 ? 0.1 * slopes[0].Norm() / slopes[j].Norm() : 0);
        return new(descent with { Weights = weights, Multipliers = step.Multipliers }, slopes, aims, step);
    }

    public double MeritOf(double[] responses) => SqpStep.Merit(responses, Descent.Weights);

    /// <summary>What the linear models predict after a step with these coordinates.</summary>
    public double[] Linear(double[] u) => values.Plus(slopes.Apply(u));

    /// <summary>The most that each response should be at this position: violations fall in proportion.</summary>
    public double[] Allowed(double position) =>
        [
            double.PositiveInfinity,
            .. values.Skip(1).Select(c => Math.Max(c, 0) * Math.Max(0, 1 - position * step.Reach)),
        ];

    /// <summary>
    /// The displacement at a position, where 1 is the whole step. It is the nearest to the straight one, in the metric,
    /// at which the constraints hold if their linear models are off by <paramref name="bends"/>.
    /// </summary>
    public double[] At(double position, double[] bends)
    {
        double[] straight = step.Coordinates.Times(position),
            shifted = aims.Plus(bends).Minus(Allowed(position));
        var (lower, upper) = Chart.Box(2 * Metric.Step(straight).MaxNorm());
        double[] displacement = Nearest() ?? Metric.Step(straight);

        // Granular variables are rounded first, so that the others can make up for it.
        int[] granular = [.. Enumerable.Range(0, Chart.Dimension).Where(k => Chart.Variable(k).Granularity > 0)];
        if (granular.Length == 0 || granular.Length == Chart.Dimension)
            return displacement;
        double[] rounded = Chart.ToCoordinates(Descent.Problem.Nearest(Chart.ToPoint(displacement)));
        foreach (int k in granular)
            lower[k] = upper[k] = rounded[k];
        return Nearest() ?? rounded;

        double[]? Nearest() =>
            SqpStep.Solve(Metric, shifted, [straight.Times(-1), .. slopes[1..]], lower, upper) is { } bent
                ? Metric.Step(bent.Coordinates)
                : null;
    }
}
