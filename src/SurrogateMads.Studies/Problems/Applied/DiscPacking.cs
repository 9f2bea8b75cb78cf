using static System.Math;
using static SurrogateMads.Studies.Formulas;

namespace SurrogateMads.Studies;

/// <summary>The narrowest conduit for five cables of radii 1 to 5, which overlap at the start.</summary>
/// <remarks>The variables are their centres, with the largest on the x axis, and then the conduit's radius.</remarks>
internal static class DiscPacking
{
    private const int Discs = 5;

    public static TestProblem Define() =>
        Formulas.Define(
            "disc-packing",
            Clearances,
            [1, 4, -3, 3, -4, -2, 1, -4, 4, 12],
            [.. Filled(9, -12), 5],
            [.. Filled(9, 12), 16]
        );

    private static double[] Clearances(OneBased x)
    {
        return
        [
            x[10],
            .. Terms(1, Discs, i => Sqrt(Square(X(i)) + Square(Y(i))) + i - x[10]),
            .. Enumerable.Range(2, Discs - 1).SelectMany(i => Terms(1, i - 1, j => i + j - Distance(i, j))),
        ];

        double X(int disc) => x[2 * disc - 1];
        double Y(int disc) => disc == Discs ? 0 : x[2 * disc];
        double Distance(int i, int j) => Sqrt(Square(X(i) - X(j)) + Square(Y(i) - Y(j)));
    }
}
