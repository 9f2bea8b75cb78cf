using System.Numerics;
using static System.Math;
using static SurrogateMads.Studies.Formulas;

namespace SurrogateMads.Studies;

/// <summary>The 22 vector functions of Moré and Wild (SIAM J. Optim. 20, 2009), in their order.</summary>
internal static class Residuals
{
    public static double[] Linear(OneBased x)
    {
        const int Count = 45;
        double shift = 2 * Sum(1, x.Count, j => x[j]) / Count;
        return Terms(1, Count, i => (i <= x.Count ? x[i] : 0) - shift - 1);
    }

    public static double[] RankOne(OneBased x)
    {
        double weighted = Sum(1, x.Count, j => j * x[j]);
        return Terms(1, 35, i => i * weighted - 1);
    }

    public static double[] RankOneWithZeros(OneBased x)
    {
        double weighted = Sum(2, x.Count - 1, j => j * x[j]);
        return [.. Terms(0, 33, i => i * weighted - 1), -1];
    }

    public static double[] Rosenbrock(OneBased x) => [10 * (x[2] - Square(x[1])), 1 - x[1]];

    public static double[] HelicalValley(OneBased x)
    {
        double turns =
            x[1] != 0 ? Atan(x[2] / x[1]) / Tau + (x[1] < 0 ? 0.5 : 0)
            : x[2] != 0 ? 0.25
            : 0;
        return [10 * (x[3] - 10 * turns), 10 * (double.Hypot(x[1], x[2]) - 1), x[3]];
    }

    public static double[] PowellSingular(OneBased x) =>
        [x[1] + 10 * x[2], Sqrt(5) * (x[3] - x[4]), Square(x[2] - 2 * x[3]), Sqrt(10) * Square(x[1] - x[4])];

    public static double[] FreudensteinRoth(OneBased x) =>
        [x[1] - 13 + ((5 - x[2]) * x[2] - 2) * x[2], x[1] - 29 + ((1 + x[2]) * x[2] - 14) * x[2]];

    public static double[] Bard(OneBased x) =>
        Terms(1, 15, i => Observations.Bard[i] - x[1] - i / ((16 - i) * x[2] + Min(i, 16 - i) * x[3]));

    public static double[] KowalikOsborne(OneBased x)
    {
        OneBased u = Observations.KowalikInputs,
            y = Observations.Kowalik;
        return Terms(1, 11, i => y[i] - x[1] * u[i] * (u[i] + x[2]) / (u[i] * (u[i] + x[3]) + x[4]));
    }

    public static double[] Meyer(OneBased x) =>
        Terms(1, 16, i => x[1] * Exp(x[2] / (45 + 5 * i + x[3])) - Observations.Meyer[i]);

    public static double[] Watson(OneBased x)
    {
        return [.. Terms(1, 29, Defect), x[1], x[2] - Square(x[1]) - 1];

        // p' - p² - 1 at i / 29, by Horner's rule, where x holds the coefficients of the polynomial p.
        double Defect(int i)
        {
            double value = 0,
                derivative = 0;
            for (int j = x.Count; j > 0; j--)
                (value, derivative) = (value * i / 29 + x[j], derivative * i / 29 + value);
            return derivative - Square(value) - 1;
        }
    }

    public static double[] Box(OneBased x) =>
        Terms(
            1,
            10,
            i =>
            {
                double t = i / 10.0;
                return Exp(-t * x[1]) - Exp(-t * x[2]) - x[3] * (Exp(-t) - Exp(-i));
            }
        );

    public static double[] JennrichSampson(OneBased x) => Terms(1, 10, i => 2 + 2 * i - Exp(i * x[1]) - Exp(i * x[2]));

    public static double[] BrownDennis(OneBased x) =>
        Terms(
            1,
            20,
            i =>
            {
                double t = i / 5.0;
                return Square(x[1] + t * x[2] - Exp(t)) + Square(x[3] + x[4] * Sin(t) - Cos(t));
            }
        );

    public static double[] Chebyquad(OneBased x) =>
        Terms(
            1,
            x.Count,
            degree =>
            {
                double integral = int.IsOddInteger(degree) ? 0 : -1.0 / (degree * degree - 1);
                return Sum(1, x.Count, j => Chebyshev(degree, 2 * x[j] - 1)) / x.Count - integral;
            }
        );

    public static double[] BrownAlmostLinear(OneBased x)
    {
        int n = x.Count;
        double total = Sum(1, n, j => x[j]);
        return [.. Terms(1, n - 1, i => x[i] + total - (n + 1)), Product(1, n, j => x[j]) - 1];
    }

    public static double[] Osborne1(OneBased x) =>
        Terms(
            1,
            33,
            i =>
            {
                double t = 10 * (i - 1);
                return Observations.Osborne1[i] - x[1] - x[2] * Exp(-t * x[4]) - x[3] * Exp(-t * x[5]);
            }
        );

    public static double[] Osborne2(OneBased x) =>
        Terms(
            1,
            65,
            i =>
            {
                double t = (i - 1) / 10.0,
                    peaks = Sum(2, 4, k => x[k] * Exp(-x[k + 4] * Square(t - x[k + 7])));
                return Observations.Osborne2[i] - x[1] * Exp(-t * x[5]) - peaks;
            }
        );

    public static double[] Bdqrtic(OneBased x) =>
        [
            .. Terms(1, x.Count - 4, i => 3 - 4 * x[i]),
            .. Terms(1, x.Count - 4, i => Sum(1, 4, k => k * Square(x[i + k - 1])) + 5 * Square(x[x.Count])),
        ];

    public static double[] Cube(OneBased x) => [x[1] - 1, .. Terms(2, x.Count, i => 10 * (x[i] - Pow(x[i - 1], 3)))];

    public static double[] Mancino(OneBased x) =>
        Terms(
            1,
            x.Count,
            i =>
            {
                return 1400 * x[i]
                    + Sum(1, x.Count, j => Ripple(Sqrt(Square(x[i]) + (double)i / j)), from: Pow(i - 50, 3));

                static double Ripple(double v) => v * (Pow(Sin(Log(v)), 5) + Pow(Cos(Log(v)), 5));
            }
        );

    /// <summary>The first four complex moments of two dipoles, less the measured ones.</summary>
    public static double[] Heart(OneBased x)
    {
        Complex first = new(x[1], x[3]),
            second = new(x[2], x[4]);
        ReadOnlySpan<Complex> moments = [new(-0.69, -0.044), new(-1.57, -1.31), new(-2.65, 2), new(-12.6, 9.48)];
        List<double> residuals = [];
        foreach (Complex measured in moments)
        {
            Complex misfit = first - measured + second;
            residuals.AddRange(misfit.Real, misfit.Imaginary);
            (first, second) = (first * new Complex(x[5], x[7]), second * new Complex(x[6], x[8]));
        }

        return [.. residuals];
    }

    private static double Chebyshev(int degree, double t)
    {
        double lower = 1,
            value = t;
        while (--degree > 0)
            (lower, value) = (value, 2 * t * value - lower);
        return value;
    }
}
