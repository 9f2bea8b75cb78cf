using static System.Math;
using static SurrogateMads.Studies.Formulas;

namespace SurrogateMads.Studies;

/// <summary>Problems of Hock and Schittkowski (1981): the objective, then each constraint c ≤ 0.</summary>
internal static class HockSchittkowski
{
    private static readonly double[] Hs86Linear = [-15, -27, -36, -18, -12],
        Hs86Cubic = [4, 8, 10, 6, 2];

    private static readonly double[][] Hs86Quadratic =
    [
        [30, -20, -10, 32, -10],
        [-20, 39, -6, -31, 32],
        [-10, -6, 10, -6, -10],
        [32, -31, -6, 39, -20],
        [-10, 32, -10, -20, 30],
    ];

    private static readonly (double[] Normal, double Least)[] Hs86HalfSpaces =
    [
        ([-16, 2, 0, 1, 0], -40),
        ([0, -2, 0, 0.4, 2], -2),
        ([-3.5, 0, 2, 0, 0], -0.25),
        ([0, -2, 0, -4, -1], -4),
        ([0, -9, -2, 1, -2.8], -4),
        ([2, 0, -4, 0, 0], -1),
        ([-1, -1, -1, -1, -1], -40),
        ([-1, -2, -3, -2, -1], -60),
        ([1, 2, 3, 4, 5], 5),
        ([1, 1, 1, 1, 1], 1),
    ];

    private static readonly (int Value, int Count)[] Hs105Sample =
    [
        (95, 1),
        (105, 1),
        (110, 4),
        (115, 4),
        (120, 15),
        (125, 15),
        (130, 15),
        (135, 13),
        (140, 21),
        (145, 12),
        (150, 17),
        (155, 4),
        (160, 20),
        (165, 8),
        (170, 17),
        (175, 8),
        (180, 6),
        (185, 6),
        (190, 7),
        (195, 4),
        (200, 3),
        (205, 3),
        (210, 8),
        (215, 1),
        (220, 6),
        (230, 5),
        (235, 1),
        (240, 7),
        (245, 1),
        (250, 2),
    ];

    public static double[] Hs19(OneBased x) =>
        [
            Pow(x[1] - 10, 3) + Pow(x[2] - 20, 3),
            100 - Square(x[1] - 5) - Square(x[2] - 5),
            Square(x[2] - 5) + Square(x[1] - 6) - 82.81,
        ];

    public static double[] Hs24(OneBased x) =>
        [
            (Square(x[1] - 3) - 9) * Pow(x[2], 3) / (27 * Sqrt(3)),
            x[2] - x[1] / Sqrt(3),
            -x[1] - Sqrt(3) * x[2],
            x[1] + Sqrt(3) * x[2] - 6,
        ];

    public static double[] Hs34(OneBased x) => [-x[1], Exp(x[1]) - x[2], Exp(x[2]) - x[3]];

    public static double[] Hs36(OneBased x) => [-x[1] * x[2] * x[3], x[1] + 2 * x[2] + 2 * x[3] - 72];

    public static double[] Hs37(OneBased x) => [.. Hs36(x), -x[1] - 2 * x[2] - 2 * x[3]];

    public static double[] Hs64(OneBased x) =>
        [
            5 * x[1] + 50000 / x[1] + 20 * x[2] + 72000 / x[2] + 10 * x[3] + 144000 / x[3],
            4 / x[1] + 32 / x[2] + 120 / x[3] - 1,
        ];

    public static double[] Hs66(OneBased x) => [0.2 * x[3] - 0.8 * x[1], .. Hs34(x)[1..]];

    public static double[] Hs72(OneBased x) =>
        [
            1 + x[1] + x[2] + x[3] + x[4],
            4 / x[1] + 2.25 / x[2] + 1 / x[3] + 0.25 / x[4] - 0.0401,
            0.16 / x[1] + 0.36 / x[2] + 0.64 / x[3] + 0.64 / x[4] - 0.010085,
        ];

    /// <summary>The four shares add up to 1, which determines the last.</summary>
    public static double[] Hs73(OneBased x)
    {
        double rest = 1 - x[1] - x[2] - x[3];
        double variance = 0.28 * Square(x[1]) + 0.19 * Square(x[2]) + 20.5 * Square(x[3]) + 0.62 * Square(rest);
        return
        [
            24.55 * x[1] + 26.75 * x[2] + 39 * x[3] + 40.5 * rest,
            5 - 2.3 * x[1] - 5.6 * x[2] - 11.1 * x[3] - 1.3 * rest,
            21 - 12 * x[1] - 11.9 * x[2] - 41.8 * x[3] - 52.1 * rest + 1.645 * Sqrt(variance),
            -rest,
        ];
    }

    public static double[] Hs83(OneBased x) =>
        [
            5.3578547 * Square(x[3]) + 0.8356891 * x[1] * x[5] + 37.293239 * x[1] - 40792.141,
            .. Between(0, 92, 85.334407 + 0.0056858 * x[2] * x[5] + 0.0006262 * x[1] * x[4] - 0.0022053 * x[3] * x[5]),
            .. Between(
                90,
                110,
                80.51249 + 0.0071317 * x[2] * x[5] + 0.0029955 * x[1] * x[2] + 0.0021813 * Square(x[3])
            ),
            .. Between(20, 25, 9.300961 + 0.0047026 * x[3] * x[5] + 0.0012547 * x[1] * x[3] + 0.0019085 * x[3] * x[4]),
        ];

    public static double[] Hs86(OneBased x)
    {
        double cost = 0;
        foreach (var (j, row) in Hs86Quadratic.Index())
        {
            double own = Hs86Linear[j] * x[j + 1] + Hs86Cubic[j] * Pow(x[j + 1], 3);
            cost = Sum(1, 5, i => row[i - 1] * x[i] * x[j + 1], from: cost + own);
        }

        return [cost, .. Hs86HalfSpaces.Select(side => Sum(1, 5, j => -side.Normal[j - 1] * x[j], from: side.Least))];
    }

    public static double[] Hs93(OneBased x)
    {
        double first = x[1] * x[4] * (x[1] + x[2] + x[3]),
            second = x[2] * x[3] * (x[1] + 1.57 * x[2] + x[4]);
        return
        [
            0.0204 * first + 0.0187 * second + 0.0607 * first * Square(x[5]) + 0.0437 * second * Square(x[6]),
            2.07 - Product(1, 6, j => x[j], from: 0.001),
            0.00062 * first * Square(x[5]) + 0.00058 * second * Square(x[6]) - 1,
        ];
    }

    /// <summary>Three geometric programs that differ in one exponent of the objective.</summary>
    public static double[] Hs101To103(OneBased x, double exponent)
    {
        const double Third = 1.0 / 3;
        double cost =
            Term(10, [1, -1, 0, 2, 0, -3, exponent])
            + Term(15, [-1, -2, 1, 1, -1, 0, -0.5])
            + Term(20, [-2, 1, 0, -1, -2, 1, 0])
            + Term(25, [2, 2, -1, 0, 0.5, -2, 1]);
        return
        [
            cost,
            Term(0.5, [0.5, 0, -1, 0, 0, -2, 1])
                + Term(0.7, [3, 1, -2, 0, 0, 1, 0.5])
                + Term(0.2, [0, -1, 1, -0.5, 0, 2 * Third, 0.25])
                - 1,
            Term(1.3, [-0.5, 1, -1, 0, -1, 1, 0])
                + Term(0.8, [0, 0, 1, -1, -1, 2, 0])
                + Term(3.1, [-1, 0.5, 0, -2, -1, Third, 0])
                - 1,
            Term(2, [1, 0, -1.5, 0, 1, -1, Third])
                + Term(0.1, [0, 1, -0.5, 0, 1, -1, -0.5])
                + Term(1, [-1, 1, 0.5, 0, 1, 0, 0])
                + Term(0.65, [0, -2, 1, 0, 1, -1, 1])
                - 1,
            Term(0.2, [-2, 1, 0, -1, 0.5, 0, Third])
                + Term(0.3, [0.5, 2, 1, Third, -2 * Third, 0, 0.25])
                + Term(0.4, [-3, -2, 1, 0, 1, 0, 0.75])
                + Term(0.5, [0, 0, -2, 1, 0, 0, 0.5])
                - 1,
            .. Between(100, 3000, cost),
        ];

        double Term(double coefficient, double[] powers) =>
            Product(1, 7, j => Pow(x[j], powers[j - 1]), from: coefficient);
    }

    public static double[] Hs104(OneBased x)
    {
        double cost = 0.4 * Pow(x[1] / x[7], 0.67) + 0.4 * Pow(x[2] / x[8], 0.67) + 10 - x[1] - x[2];
        return
        [
            cost,
            0.0588 * x[5] * x[7] + 0.1 * x[1] - 1,
            0.0588 * x[6] * x[8] + 0.1 * x[1] + 0.1 * x[2] - 1,
            .. Terms(
                3,
                4,
                i => 4 * x[i] / x[i + 2] + 2 * Pow(x[i], -0.71) / x[i + 2] + 0.0588 * Pow(x[i], -1.3) * x[i + 4] - 1
            ),
            .. Between(1, 4.2, cost),
        ];
    }

    /// <summary>The negative log-likelihood of a mixture of three normal distributions.</summary>
    public static double[] Hs105(OneBased x)
    {
        double[] shares = [x[1], x[2], 1 - x[1] - x[2]];
        return [-Hs105Sample.Sum(bin => bin.Count * Log(Density(bin.Value))), x[1] + x[2] - 1];

        double Density(double y) =>
            Sum(0, 2, k => shares[k] / x[6 + k] * Exp(-Square((y - x[3 + k]) / x[6 + k]) / 2)) / Sqrt(Tau);
    }

    /// <summary>Alkylation. The equalities determine x5, x6 and x8, whose bounds become constraints.</summary>
    public static double[] Hs114(OneBased free)
    {
        var (x1, x2, x3, x4, x7, x9, x10) = (free[1], free[2], free[3], free[4], free[5], free[6], free[7]);
        double x5 = 1.22 * x4 - x1,
            x6 = 98000 * x3 / (x4 * x9 + 1000 * x3),
            x8 = (x2 + x5) / x1;
        return
        [
            5.04 * x1 + 0.035 * x2 + 10 * x3 + 3.36 * x5 - 0.063 * x4 * x7,
            .. Near(x9, 0.9, 35.82 - 0.222 * x10),
            .. Near(x10, 0.99, 3 * x7 - 133),
            .. Near(x4, 0.99, x1 * (1.12 + 0.13167 * x8 - 0.00667 * Square(x8))),
            .. Near(x7, 0.99, 57.425 + 1.098 * x8 - 0.038 * Square(x8) + 0.325 * x6),
            .. Between(1e-5, 2000, x5),
            .. Between(85, 93, x6),
            .. Between(3, 12, x8),
        ];
    }

    /// <summary>
    /// The same process as Lukšan and Vlček (2000) state it: only the linear equality is eliminated, and the objective
    /// has a penalty on the worst of the nonlinear conditions, so it has kinks.
    /// </summary>
    public static double[] Hs114Minimax(OneBased free)
    {
        var (x1, x2, x3, x4, x6) = (free[1], free[2], free[3], free[4], free[5]);
        var (x7, x8, x9, x10, x5) = (free[6], free[7], free[8], free[9], 1.22 * x4 - x1);
        double[] excesses =
        [
            0,
            .. Near(x4, 0.99, x1 * (1.12 + 0.13167 * x8 - 0.00667 * Square(x8))),
            .. Near(x7, 0.99, 57.425 + 1.098 * x8 - 0.038 * Square(x8) + 0.325 * x6),
            Abs(98000 * x3 / (x4 * x9 + 1000 * x3) - x6),
            Abs((x2 + x5) / x1 - x8),
        ];
        return
        [
            5.04 * x1 + 0.035 * x2 + 10 * x3 + 3.36 * x5 - 0.063 * x4 * x7 + 500 * excesses.Max(),
            .. Near(x9, 0.9, 35.82 - 0.222 * x10),
            .. Near(x10, 0.99, 3 * x7 - 133),
            .. Between(1e-5, 2000, x5),
        ];
    }

    private static double[] Near(double actual, double ratio, double predicted) =>
        Between(ratio * actual, actual / ratio, predicted);

    private static double[] Between(double least, double most, double value) => [least - value, value - most];
}
