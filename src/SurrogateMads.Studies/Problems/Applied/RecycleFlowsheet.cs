using static System.Math;
using static SurrogateMads.Studies.Formulas;

namespace SurrogateMads.Studies;

/// <summary>
/// The return on the plant of Williams and Otto (1960), as Biegler (2010) states it, with a reactor of fixed size.
/// </summary>
/// <remarks>
/// The variables are the two feeds in klb/h, the temperature in °R and the share that is purged. The two yes-or-no
/// alarms, on the reactor's throughput and on the waste, are not in the sources.
/// </remarks>
internal static class RecycleFlowsheet
{
    private const double Holdup = 1.5,
        MostThroughput = 300,
        MostWaste = 3.5,
        Tolerance = 1e-8;
    private const int MostPasses = 200;

    public static TestProblem Define()
    {
        Problem problem = new Problem(
            [Variable.Real(1, 40), Variable.Real(1, 80), Variable.Real(580, 680), Variable.Real(0.01, 0.9)],
            [Output.Objective, Output.ExtremeBarrier, Output.ExtremeBarrier]
        ).StartingAt([8, 20, 630, 0.3]);
        return new("recycle-flowsheet", problem, Blackbox(problem, Economics));
    }

    /// <summary>The steady flows by successive substitution, or null where that does not converge.</summary>
    public static Flows? Converge(OneBased x)
    {
        double k1 = 5.9755e9 * Exp(-12000 / x[3]),
            k2 = 2.5962e12 * Exp(-15000 / x[3]),
            k3 = 9.6283e15 * Exp(-20000 / x[3]),
            kept = 1 - x[4];
        (double a, double b, double c, double e, double p, double g) = (x[1], x[2], 0, 0, 0, 0);
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double[] old = [a, b, c, e, p, g];
            double throughput = a + b + c + e + p + g,
                contact = Holdup / Square(throughput);
            a = (x[1] + kept * a) / (1 + contact * k1 * b);
            b = (x[2] + kept * b) / (1 + contact * (k1 * a + k2 * c));
            c = (kept * c + 2 * contact * k1 * a * b) / (1 + contact * (2 * k2 * b + k3 * p));
            p = (0.1 * kept * e + contact * k2 * b * c) / (1 + 0.5 * contact * k3 * c);
            e = kept * e + 2 * contact * k2 * b * c;
            g = 1.5 * contact * k3 * p * c;
            double[] now = [a, b, c, e, p, g];
            if (Sum(0, 5, i => Abs(now[i] - old[i])) < Tolerance * throughput)
                return new(throughput, p - 0.1 * e, x[4] * (a + b + c + 1.1 * e), g);
        }

        return null;
    }

    private static double[] Economics(OneBased x)
    {
        if (Converge(x) is not var (throughput, product, purge, waste))
            return [double.NaN, double.NaN, double.NaN];
        double sales = 2207 * product + 50 * purge,
            costs = 168 * x[1] + 252 * x[2] + 2.22 * throughput + 84 * waste + 60 * Holdup;
        return [100 * (costs - sales) / (600 * Holdup), throughput > MostThroughput ? 1 : 0, waste > MostWaste ? 1 : 0];
    }

    internal sealed record Flows(double Throughput, double Product, double Purge, double Waste);
}
