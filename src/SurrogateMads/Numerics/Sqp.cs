namespace SurrogateMads.Toolkit;

/// <summary>Minimises cheap smooth functions, such as models, by sequential quadratic programming.</summary>
public static class Sqp
{
    /// <summary>
    /// A local minimiser of response 0 within a box of about unit size, where the other responses are at most 0.
    /// </summary>
    public static double[] Minimize(
        Func<double[], double[]> responses,
        Func<double[], double[][]> gradients,
        double[] start,
        double[] lower,
        double[] upper,
        int iterations = 30,
        double firstStep = 1,
        double tolerance = 1e-9
    )
    {
        double[] x = start,
            values = responses(x),
            weights = new double[values.Length];
        double[][] jacobian = gradients(x);
        var metric = Metric
            .Diagonal(Vec.Filled(x.Length, Math.Sqrt(firstStep)))
            .Times(jacobian[0].Norm() is > 0 and var slope ? slope : 1);
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            double[][] slopes = Array.ConvertAll(jacobian, metric.Slopes);
            if (SqpStep.Solve(metric, values, slopes, lower.Minus(x), upper.Minus(x)) is not { } step)
                break;

            weights = step.Weights(weights);
            double[] direction = metric.Step(step.Coordinates);
            double merit = SqpStep.Merit(values, weights),
                length = 2;
            double[] next;
            do
            {
                if ((length /= 2) * direction.MaxNorm() < tolerance || length < 1e-4)
                    return x;
                next = x.Plus(direction, length).Clamp(lower, upper);
                values = responses(next);
            } while (!(SqpStep.Merit(values, weights) < merit));

            (x, jacobian) = (next, gradients(next));
            double[] change = metric.Slopes(jacobian.Combine(step.Multipliers)).Minus(slopes.Combine(step.Multipliers));
            metric = metric.Updated(step.Coordinates.Times(length), change);
        }

        return x;
    }
}
