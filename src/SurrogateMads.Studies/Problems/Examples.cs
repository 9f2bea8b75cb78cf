using static System.Math;

namespace SurrogateMads.Studies;

/// <summary>Small problems that each make one point.</summary>
public static class Examples
{
    /// <summary>
    /// The damped oscillator exp(-2t) cos(5πt) on [0, 1], from t = 0.3 and 0.4 (Azarkhalili et al., 2011). Its minimum
    /// is -0.675761 at t = 0.191938.
    /// </summary>
    public static TestProblem Oscillator { get; } =
        new(
            "oscillator",
            Problem.Within([0], [1]).StartingAt([0.3], [0.4]),
            t => Outcome.Of(Exp(-2 * t[0]) * Cos(5 * PI * t[0]))
        );

    /// <summary>
    /// x² + x(x² - 1)/2 on [-1, 1], from -1, 0 and 1. The parabola through those starts has its minimum on the middle
    /// one, where Strawman stalls. The true minimum is at (√7 - 2)/3.
    /// </summary>
    public static TestProblem SymmetricTrap { get; } =
        new(
            "symmetric-trap",
            Problem.Within([-1], [1]).StartingAt([-1], [0], [1]),
            x => Outcome.Of(x[0] * x[0] + x[0] * (x[0] * x[0] - 1) / 2)
        );

    /// <summary>
    /// The lightest cantilever of unit length under a tip load, within limits on its deflection and its stress. The
    /// variables are its heights at equal distances from the wall, between which it tapers linearly. The blackbox
    /// integrates over 200 segments, and its static surrogate over 7.
    /// </summary>
    /// <param name="start">At least two heights, each from 0.2 to 3.</param>
    /// <exception cref="ArgumentException">There are fewer, or one is out of range.</exception>
    public static TestProblem Cantilever(Point start)
    {
        if (start.Count < 2)
            throw new ArgumentException($"A cantilever needs at least two heights, not {start.Count}.");
        Problem problem = Problem.Within([.. start.Select(_ => 0.2)], [.. start.Select(_ => 3.0)], constraints: 2);
        return new TestProblem($"cantilever-{start.Count}", problem.StartingAt(start), x => Beam(x, 200)).WithSurrogate(
            x => Beam(x, 7)
        );
    }

    /// <summary>
    /// Volume ∫h, deflection ∫3(1 - s)²/h³ and stress (1 - s)/h², each 1 for a uniform beam of height 1.
    /// </summary>
    private static Outcome Beam(Point heights, int segments)
    {
        (double volume, double deflection, double stress) = (0, 0, 0);
        for (int k = 0; k < segments; k++)
        {
            double s = (k + 0.5) / segments,
                station = s * (heights.Count - 1);
            double height = double.Lerp(heights[(int)station], heights[(int)station + 1], station % 1);
            volume += height / segments;
            deflection += 3 * (1 - s) * (1 - s) / (height * height * height) / segments;
            stress = Max(stress, (1 - s) / (height * height));
        }

        return Outcome.Of(volume, deflection - 1, stress - 0.7);
    }
}
