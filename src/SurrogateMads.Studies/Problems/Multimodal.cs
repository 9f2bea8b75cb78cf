using static System.Math;
using static SurrogateMads.Studies.Formulas;

namespace SurrogateMads.Studies;

/// <summary>Bounded functions with several basins. No start is in the best basin, and no optimum is central.</summary>
internal static class Multimodal
{
    private static readonly (double Depth, double[] Steepness, double[] Centre)[] HartmannWells =
    [
        (1, [3, 10, 30], [0.3689, 0.117, 0.2673]),
        (1.2, [0.1, 10, 35], [0.4699, 0.4387, 0.747]),
        (3, [3, 10, 30], [0.1091, 0.8732, 0.5547]),
        (3.2, [0.1, 10, 35], [0.0381, 0.5743, 0.8828]),
    ];

    private static readonly (double Offset, double[] Centre)[] ShekelWells =
    [
        (0.1, [4, 4, 4, 4]),
        (0.2, [1, 1, 1, 1]),
        (0.2, [8, 8, 8, 8]),
        (0.4, [6, 6, 6, 6]),
        (0.4, [3, 7, 3, 7]),
    ];

    public static IEnumerable<TestProblem> Problems() =>
        [
            Define("oscillator", x => [Exp(-2 * x[1]) * Cos(5 * PI * x[1])], [0.85], [0], [1]),
            Define("tilted-branin", x => [Branin(x) + 5 * x[1]], [8, 5], [-5, 0], [10, 15]),
            Define("camel", x => [SixHumpCamel(x)], [1.9, -1.1], [-3, -2], [3, 2]),
            Define("goldstein-price", x => [GoldsteinPrice(x)], [1.5, 1], [-2], [2]),
            Define("shubert", x => [Shubert(x)], [2.1, -3.3], [-5], [5.5]),
            Define("hartmann3", x => [Hartmann(x)], [0.8, 0.2, 0.1], [0], [1]),
            Define("rastrigin", x => [Rastrigin(x)], [3.3, -2.6, 4.1], [-4.2], [6.1]),
            Define("schwefel", x => [Schwefel(x)], [-130, 60, 210], [-500], [500]),
            Define("shekel5", x => [Shekel(x)], [8.5, 6.5, 7, 9], [0], [10]),
            Define("styblinski-tang", x => [StyblinskiTang(x)], [3.5, 1, 4, 2, 0.5], [-5], [5]),
            Define("michalewicz", x => [Michalewicz(x)], [1, 2.5, 0.8, 2.2, 1.3], [0], [3.14159]),
            Define("levy", x => [Levy(x)], [-8, 7, -5, 9, -6, 8], [-10], [10]),
        ];

    private static double Branin(OneBased x) =>
        Square(x[2] - 5.1 * Square(x[1]) / Square(Tau) + 5 * x[1] / PI - 6) + 10 * (1 - 1 / (8 * PI)) * Cos(x[1]) + 10;

    private static double SixHumpCamel(OneBased x) =>
        (4 - 2.1 * Square(x[1]) + Pow(x[1], 4) / 3) * Square(x[1])
        + x[1] * x[2]
        + 4 * (Square(x[2]) - 1) * Square(x[2]);

    private static double GoldsteinPrice(OneBased x)
    {
        double sum = x[1] + x[2],
            skew = 2 * x[1] - 3 * x[2];
        return (1 + Square(sum + 1) * (19 - 14 * sum + 3 * Square(sum)))
            * (30 + Square(skew) * (18 - 16 * skew + 3 * Square(skew)));
    }

    private static double Shubert(OneBased x) => Product(1, 2, i => Sum(1, 5, k => k * Cos((k + 1) * x[i] + k)));

    private static double Hartmann(OneBased x) =>
        -HartmannWells.Sum(well =>
            well.Depth * Exp(-Sum(0, 2, j => well.Steepness[j] * Square(x[j + 1] - well.Centre[j])))
        );

    private static double Rastrigin(OneBased x) => Sum(1, x.Count, i => Square(x[i]) + 10 * (1 - Cos(Tau * x[i])));

    private static double Schwefel(OneBased x) => -Sum(1, x.Count, i => x[i] * Sin(Sqrt(Abs(x[i]))));

    private static double Shekel(OneBased x) =>
        -ShekelWells.Sum(well => 1 / Sum(0, 3, j => Square(x[j + 1] - well.Centre[j]), from: well.Offset));

    private static double StyblinskiTang(OneBased x) =>
        Sum(1, x.Count, i => Pow(x[i], 4) - 16 * Square(x[i]) + 5 * x[i]) / 2;

    private static double Michalewicz(OneBased x) =>
        -Sum(1, x.Count, i => Sin(x[i]) * Pow(Sin(i * Square(x[i]) / PI), 20));

    private static double Levy(OneBased x)
    {
        int n = x.Count;
        double ends = Square(Sin(PI * W(1))) + Square(W(n) - 1) * (1 + Square(Sin(Tau * W(n))));
        return Sum(1, n - 1, i => Square(W(i) - 1) * (1 + 10 * Square(Sin(PI * W(i) + 1))), from: ends);

        double W(int i) => (x[i] + 3) / 4;
    }
}
