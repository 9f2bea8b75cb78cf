namespace SurrogateMads.Toolkit;

/// <summary>
/// Minimises a function that costs microseconds, such as a criterion on a model, over a box. Value 0 is the objective,
/// and the others must be at most 0; where none can be, their violation is least. It needs neither smoothness nor one
/// basin.
/// </summary>
/// <remarks>
/// It samples the box and the surroundings of a hint, refines the best samples of separate regions by SQP on finite
/// differences, and polishes the winner by random steps of adaptive length. Mutable: it lives within one computation.
/// </remarks>
public sealed class CheapMinimizer
{
    private const int Starts = 3;

    private readonly Func<double[], double[]> function;
    private readonly double[] lower,
        width,
        zeros,
        ones;
    private (double[] At, (double, double) Merit) best;

    private CheapMinimizer(Func<double[], double[]> function, double[] lower, double[] upper)
    {
        (this.function, this.lower, width) = (function, lower, upper.Minus(lower));
        (zeros, ones) = (new double[lower.Length], Vec.Filled(lower.Length, 1));
        best = (zeros, (double.PositiveInfinity, double.PositiveInfinity));
    }

    private int Dimension => lower.Length;

    /// <summary>The best point that it finds, in about 300 + 60n calls.</summary>
    public static double[] Minimize(
        Func<double[], double[]> function,
        double[] lower,
        double[] upper,
        double[] hint,
        RandomSource random
    )
    {
        var solver = new CheapMinimizer(function, lower, upper);
        foreach (var (rank, start) in Separate(solver.Sample(solver.FromBox(hint), random)).Index())
            solver.Refine(start, iterations: rank == 0 ? 15 : 6);
        solver.Polish(random);
        return solver.ToBox(solver.best.At).Clamp(lower, upper);
    }

    /// <summary>The best point that SQP alone finds from a start.</summary>
    public static double[] Refine(
        Func<double[], double[]> function,
        double[] lower,
        double[] upper,
        double[] start,
        int iterations
    )
    {
        var solver = new CheapMinimizer(function, lower, upper);
        solver.Refine(solver.FromBox(start), iterations);
        return solver.ToBox(solver.best.At).Clamp(lower, upper);
    }

    /// <summary>The key by which values sort, best first: by violation, then by objective, with NaN last.</summary>
    public static (double Violation, double Objective) Merit(ReadOnlySpan<double> values)
    {
        double violation = 0;
        foreach (double c in values[1..])
            violation += c <= 0 ? 0 : c * c;
        return double.IsNaN(violation) || double.IsNaN(values[0])
            ? (double.PositiveInfinity, double.PositiveInfinity)
            : (violation, values[0]);
    }

    private double[][] Sample(double[] hint, RandomSource random)
    {
        double[][] wide = LatinHypercube.Sample(120 + 4 * Dimension, zeros, ones, random);
        double[][] near = Vec.Rows(
            30,
            k => hint.Plus(random.Direction(Dimension), Math.Pow(0.01, k / 30.0) / 2).Clamp(zeros, ones)
        );
        return [.. wide.Concat(near).Append(hint).OrderBy(u => Merit(Values(u)))];
    }

    private static List<double[]> Separate(double[][] ranked)
    {
        var starts = new List<double[]>();
        foreach (double[] u in ranked.TakeWhile(_ => starts.Count < Starts))
            if (starts.TrueForAll(start => start.Minus(u).MaxNorm() > 0.15))
                starts.Add(u);
        return starts;
    }

    private void Refine(double[] start, int iterations)
    {
        // SQP comes to a constraint from outside, so it is given one that lies a little inside.
        (double[] At, double[] Values) last = ([], []);
        if (Tightened(start).IsFinite())
            Sqp.Minimize(Tightened, Differences, start, zeros, ones, iterations, firstStep: 0.1);

        double[] Tightened(double[] u) =>
            (
                last = u == last.At ? last : (u, [.. Values(u).Select((value, j) => j == 0 ? value : value + 1e-6)])
            ).Values;

        double[][] Differences(double[] u)
        {
            double[] here = Tightened(u);
            return Vec.Rows(
                    Dimension,
                    i =>
                    {
                        double step = u[i] < 0.5 ? 1e-6 : -1e-6;
                        double[] slopes = Tightened(u.Plus(Vec.Unit(Dimension, i, step))).Minus(here).Times(1 / step);
                        return Array.ConvertAll(slopes, slope => double.IsFinite(slope) ? slope : 0);
                    }
                )
                .Transposed();
        }
    }

    /// <summary>The (1 + 1) evolution strategy with the one-fifth rule.</summary>
    private void Polish(RandomSource random)
    {
        double length = 0.03;
        for (int round = 0; round < 60 + 6 * Dimension && length > 1e-7; round++)
        {
            double[] before = best.At;
            Values(before.Plus(random.Direction(Dimension), length).Clamp(zeros, ones));
            length *= best.At == before ? 0.84 : 2;
        }
    }

    private double[] Values(double[] u)
    {
        double[] values = function(ToBox(u));
        if (Merit(values) is var merit && merit.CompareTo(best.Merit) < 0)
            best = (u, merit);
        return values;
    }

    private double[] FromBox(double[] x) =>
        Vec.Of(Dimension, i => width[i] > 0 ? Math.Clamp((x[i] - lower[i]) / width[i], 0, 1) : 0);

    private double[] ToBox(double[] u) => Vec.Of(Dimension, i => lower[i] + width[i] * u[i]);
}
