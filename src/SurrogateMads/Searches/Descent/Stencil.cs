namespace SurrogateMads;

/// <summary>
/// The displacements from which a descent takes its gradients, one for each free variable, in its chart.
/// </summary>
/// <remarks>
/// They are conjugate, so each has the length at which curvature and noise balance, however ill-conditioned the
/// problem. A variable that is granular or near a bound is blocked: one displacement alone moves it, and that one
/// points inwards.
/// </remarks>
internal sealed class Stencil
{
    private readonly LocalChart chart;
    private readonly Metric metric;
    private readonly double[] meshSteps;

    /// <summary>The length in the metric, and the limits on the length in the chart.</summary>
    private readonly double reach,
        shortest,
        longest;

    private Stencil(Descent descent, Metric metric, Mesh mesh, LocalChart chart)
    {
        (this.chart, this.metric) = (chart, metric);
        meshSteps = chart.Sizes(mesh.Size);

        // Without a metric, the objective is taken to change by its own size over ten units of the chart. A violated
        // constraint must show its slope too, though it may be printed to six digits beside an objective near 0.
        (double[] values, double[] errors) = (descent.Values, descent.Errors);
        double precision = values[0] == 0 ? 1e-12 : Math.Max(errors[0] / Math.Abs(values[0]), 1e-16);
        for (int j = 1; j < values.Length && descent.Metric is null; j++)
            precision = Math.Max(precision, values[j] > 0 ? Math.Min(errors[j] / values[j], 1e-6) : 0);
        double blind = Math.Min(10 * Math.Sqrt(precision), 1);
        double widening = descent.IsCentral ? 10 : 3;
        (reach, shortest, longest) = descent.Metric is null
            ? (0, blind, blind)
            : (widening * Math.Sqrt(descent.Error), 1e-11, Math.Min(30 * widening * blind, 3));
    }

    private int Dimension => chart.Dimension;

    /// <summary>The stencil around the iterate, or around the point that is this far from it.</summary>
    public static double[][] Of(Descent descent, Metric metric, Mesh mesh, double[]? ahead = null)
    {
        LocalChart chart = ahead is null
            ? descent.Chart
            : new(descent.Problem, descent.Chart.ToPoint(ahead), descent.Scale);
        return new Stencil(descent, metric, mesh, chart).Displacements();
    }

    private double[][] Displacements()
    {
        double[][] plain = Array.ConvertAll(metric.Directions, Sized);
        var span = new Orthogonalization();
        int[] blocked =
        [
            .. Enumerable.Range(0, Dimension).Where(i => IsTight(i) && span.TryAdd(metric.Directions.Column(i), 0)),
        ];
        if (blocked.Length == 0)
            return plain;

        // Each blocked variable gets the flattest direction that moves no other; the rest span what moves none of them.
        double[][] inward = Vec.Rows(blocked.Length, k =>
            Inward(blocked[k], Holding(span.LeastNorm(Vec.Unit(blocked.Length, k), Dimension), blocked[k]))
        );
        return [.. inward, .. span.Complete(Dimension).Select(u => Sized(Holding(u, moved: -1)))];

        bool IsTight(int i) => IsGranular(i) || Math.Min(chart.Upper[i], -chart.Lower[i]) < plain.Column(i).MaxNorm();

        // The unit step along u, without the traces that rounding leaves in the blocked variables.
        double[] Holding(double[] u, int moved)
        {
            double[] step = metric.Step(u.Times(1 / u.Norm()));
            foreach (int i in blocked.Where(i => i != moved))
                step[i] = 0;
            return step;
        }
    }

    private double[] Inward(int variable, double[] direction)
    {
        double room = Math.Max(chart.Upper[variable], -chart.Lower[variable]),
            sign = room == chart.Upper[variable] ? 1 : -1;
        double[] sized = IsGranular(variable) ? WholeGrains(variable, direction) : Sized(direction);
        return sized.Times(sign * Math.Min(1, room / sized[variable]));
    }

    /// <summary>
    /// The real variables follow along the valley, unless the metric sends them far further than this one.
    /// </summary>
    private double[] WholeGrains(int variable, double[] direction)
    {
        double length = Math.Max(meshSteps[variable], Math.Min(reach * direction[variable], longest));
        return reach > 0 && direction.MaxNorm() < 3 * direction[variable]
            ? direction.Times(length / direction[variable])
            : Vec.Unit(Dimension, variable, length);
    }

    /// <summary>A unit direction of the metric at its length, and long enough that the mesh hardly turns it.</summary>
    private double[] Sized(double[] direction)
    {
        double length = direction.MaxNorm();
        double resolved = Enumerable
            .Range(0, Dimension)
            .Where(i => !IsGranular(i))
            .Select(i => 64 * meshSteps[i] * length / Math.Abs(direction[i]))
            .DefaultIfEmpty()
            .Min();
        return direction.Times(Math.Min(Math.Max(reach * length, Math.Max(shortest, resolved)), longest) / length);
    }

    private bool IsGranular(int variable) => chart.Variable(variable).Granularity > 0;
}
