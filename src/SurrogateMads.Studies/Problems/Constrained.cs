using static System.Math;
using static SurrogateMads.Studies.Formulas;
using static SurrogateMads.Studies.HockSchittkowski;

namespace SurrogateMads.Studies;

/// <summary>
/// The analytic problems of Talgorn, Le Digabel and Kokkolaras (2014) and of Audet, Le Digabel and Saltet (2022).
/// </summary>
internal static class Constrained
{
    public static IEnumerable<TestProblem> Problems() =>
        [
            Define("G2", G2, Filled(10, 5), [0], [10]),
            Define("MAD6", Mad6, [0.5, 1, 1.5, 2, 2.5], [-Inf], [Inf]),
            Define("PENTAGON", Pentagon, [-1, 0, 0, -1, 1, 1], [-Inf], [Inf]),
            Define("SNAKE", Snake, [0, -10], [-Inf], [Inf]),
            Define("HS19", Hs19, [20.1, 5.84], [13, 0], [100]),
            Define("HS24", Hs24, [1, 0.5], [0], [Inf]),
            Define("HS34", Hs34, [0, 1.05, 2.9], [0], [100, 100, 10]),
            Define("HS36", Hs36, Filled(3, 10), [0], [20, 11, 42]),
            Define("HS37", Hs37, Filled(3, 10), [0], [42]),
            Define("HS64", Hs64, Filled(3, 1), [1e-5], [Inf]),
            Define("HS66", Hs66, [0, 1.05, 2.9], [0], [100, 100, 10]),
            Define("HS72", Hs72, Filled(4, 1), [0.001], [4e5, 3e5, 2e5, 1e5]),
            Define("HS73", Hs73, Filled(3, 1), [0], [Inf]),
            Define("HS83", Hs83, [78, 33, 27, 27, 27], [78, 33, 27, 27, 27], [102, 45, 45, 45, 45]),
            Define("HS86", Hs86, [0, 0, 0, 0, 1], [0], [Inf]),
            Define("HS93", Hs93, [5.54, 4.4, 12.02, 11.82, 0.702, 0.852], [0], [Inf]),
            Geometric("HS101", -0.25),
            Geometric("HS102", 0.125),
            Geometric("HS103", 0.5),
            Define("HS104", Hs104, [6, 3, 0.4, 0.2, 6, 6, 1, 0.5], [0.1], [10]),
            Define(
                "HS105",
                Hs105,
                [0.1, 0.2, 100, 130, 175, 11.2, 13.2, 15.8],
                [0.001, 0.001, 100, 130, 170, 5, 5, 5],
                [0.499, 0.499, 180, 210, 240, 25, 25, 25]
            ),
            Define(
                "HS114",
                Hs114,
                [1745, 12000, 110, 3048, 92.8, 3.6, 145],
                [1e-5, 1e-5, 1e-5, 1e-5, 90, 1.2, 145],
                [2000, 16000, 120, 5000, 95, 4, 162]
            ),
        ];

    /// <summary>
    /// HS114 with the papers' 9 variables. The suite has the smooth form with 7, on which its peers were run.
    /// </summary>
    public static TestProblem PapersHs114 =>
        Define(
            "HS114-minimax",
            Hs114Minimax,
            [1745, 12000, 110, 3048, 89.2, 92.8, 8, 3.6, 145],
            [1e-5, 1e-5, 1e-5, 1e-5, 85, 90, 3, 1.2, 145],
            [2000, 16000, 120, 5000, 93, 95, 12, 4, 162]
        );

    private static TestProblem Geometric(string name, double exponent) =>
        Define(name, x => Hs101To103(x, exponent), Filled(7, 6), [.. Filled(6, 0.1), 0.01], [10]);

    private static double[] G2(OneBased x)
    {
        int n = x.Count;
        double bump = Sum(1, n, i => Pow(Cos(x[i]), 4)) - 2 * Product(1, n, i => Square(Cos(x[i])));
        double norm = Sqrt(Sum(1, n, i => i * Square(x[i])));
        return [-Abs(bump) / norm, 0.75 - Product(1, n, i => x[i]), Sum(1, n, i => x[i]) - 75];
    }

    /// <summary>An antenna's worst side lobe (Lukšan and Vlček, 2000). Equalities place its last elements.</summary>
    private static double[] Mad6(OneBased x)
    {
        double[] positions = [0, x[1], x[2], x[3], x[4], x[5], x[4] + 1, 3.5];
        return [Terms(1, 163, Lobe).Max(), .. Terms(1, 7, j => 0.4 - (positions[j] - positions[j - 1]))];

        double Lobe(int i)
        {
            double sine = Sin((8.5 + 0.5 * i) * PI / 180);
            return Abs(Sum(1, 7, j => 2 * Cos(Tau * positions[j] * sine), from: 1)) / 15;
        }
    }

    /// <summary>Three points in a pentagon, as far apart as can be (Lukšan and Vlček, 2000).</summary>
    private static double[] Pentagon(OneBased x)
    {
        return [-Min(Min(Gap(1, 3), Gap(3, 5)), Gap(5, 1)), .. Sides(1), .. Sides(3), .. Sides(5)];

        double Gap(int p, int q) => double.Hypot(x[p] - x[q], x[p + 1] - x[q + 1]);
        double[] Sides(int p) => Terms(0, 4, j => x[p] * Cos(0.4 * PI * j) + x[p + 1] * Sin(0.4 * PI * j) - 1);
    }

    /// <summary>A narrow, winding feasible band (Audet and Dennis, 2009).</summary>
    private static double[] Snake(OneBased x) =>
        [double.Hypot(x[1] - 20, x[2] - 1), Sin(x[1]) - 0.1 - x[2], x[2] - Sin(x[1])];
}
