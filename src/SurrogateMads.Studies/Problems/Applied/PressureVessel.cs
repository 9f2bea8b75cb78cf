using static System.Math;
using static SurrogateMads.Studies.Formulas;

namespace SurrogateMads.Studies;

/// <summary>The cheapest cylindrical vessel with hemispherical heads (Sandgren, 1990).</summary>
/// <remarks>The variables are the two thicknesses in sixteenths of an inch, the radius and the length.</remarks>
internal static class PressureVessel
{
    public static TestProblem Define()
    {
        Problem problem = new Problem(
            [Variable.Integer(1, 99), Variable.Integer(1, 99), Variable.Real(10, 200), Variable.Real(10, 200)],
            [Output.Objective, .. Enumerable.Repeat(Output.ProgressiveBarrier, 3)]
        ).StartingAt([24, 16, 60, 100]);
        return new("pressure-vessel", problem, Blackbox(problem, Cost));
    }

    private static double[] Cost(OneBased x)
    {
        var (shell, head, radius, length) = (x[1] / 16, x[2] / 16, x[3], x[4]);
        return
        [
            0.6224 * shell * radius * length
                + 1.7781 * head * Square(radius)
                + Square(shell) * (3.1661 * length + 19.84 * radius),
            0.0193 * radius - shell,
            0.00954 * radius - head,
            1_296_000 - PI * Square(radius) * (length + 4 * radius / 3),
        ];
    }
}
