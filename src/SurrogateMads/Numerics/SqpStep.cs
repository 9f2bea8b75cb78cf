namespace SurrogateMads.Toolkit;

/// <summary>One step of sequential quadratic programming.</summary>
/// <param name="Coordinates">The step, in the metric's conjugate coordinates.</param>
/// <param name="Multipliers">One for each response; the objective's is 1.</param>
/// <param name="Reach">The share of each violation that the step removes: 1 unless that is impossible.</param>
public sealed record SqpStep(double[] Coordinates, double[] Multipliers, double Reach)
{
    /// <summary>
    /// Minimises the objective's quadratic model within a box of steps, subject to the linearised constraints.
    /// Response 0 is the objective. Null if the numbers allow no step.
    /// </summary>
    /// <param name="metric">The Hessian of the Lagrangian.</param>
    /// <param name="values">Each response's value.</param>
    /// <param name="slopes">Each response's slopes along the metric's directions.</param>
    /// <param name="lower">The least step in each variable, at most 0.</param>
    /// <param name="upper">The greatest step in each variable, at least 0.</param>
    public static SqpStep? Solve(Metric metric, double[] values, double[][] slopes, double[] lower, double[] upper)
    {
        var (normals, limits) = (new List<double[]>(slopes[1..]), new List<double>(values[1..].Select(c => -c)));
        for (int i = 0; i < lower.Length; i++)
        {
            double[] moves = metric.Directions.Column(i);
            Add(moves, upper[i]);
            Add(moves.Times(-1), -lower[i]);
        }

        if (Reaching(1) is { } whole)
            return whole;

        // The linearisations contradict each other or the box: bisect for the share of the violations that can go.
        (double possible, double impossible) = (0, 1);
        for (int round = 0; round < 6 || (possible == 0 && round < 12); round++)
        {
            double middle = possible == 0 ? impossible / (round < 2 ? 2 : 4) : (possible + impossible) / 2;
            (possible, impossible) = Reaching(middle) is null ? (possible, middle) : (middle, impossible);
        }

        // At the very limit the multipliers are unbounded.
        return Reaching(0.8 * possible);

        void Add(double[] normal, double limit)
        {
            if (!double.IsFinite(limit))
                return;
            normals.Add(normal);
            limits.Add(limit);
        }

        SqpStep? Reaching(double reach) =>
            QuadraticProgram.Solve(slopes[0], [.. normals], [.. limits.Select(b => b < 0 ? reach * b : b)])
                is var (u, multipliers)
            && u.IsFinite()
                ? new(u, [1, .. multipliers[..(values.Length - 1)]], reach)
                : null;
    }

    /// <summary>The exact penalty f + Σ wⱼ max(cⱼ, 0).</summary>
    public static double Merit(double[] values, double[] weights)
    {
        double merit = values[0];
        for (int j = 1; j < values.Length; j++)
            merit += values[j] > 0 ? weights[j] * values[j] : 0;
        return merit;
    }

    /// <summary>
    /// Penalty weights that make this step descend, and that forget larger ones slowly (Powell, 1978).
    /// </summary>
    public double[] Weights(double[] previous) =>
        Vec.Of(previous.Length, j => Math.Max(1.5 * Multipliers[j], (previous[j] + 1.5 * Multipliers[j]) / 2));
}
