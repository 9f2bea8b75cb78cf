using static System.Math;
using static SurrogateMads.Studies.Formulas;

namespace SurrogateMads.Studies;

/// <summary>Simple_MDO (Audet and Côté-Massicotte, 2019): two disciplines, coupled through a fixed point.</summary>
internal static class SimpleMdo
{
    private const double Bound = 100;

    /// <summary>The problem on [-100, 100]ⁿ. Its static surrogate cuts the fixed-point iteration short.</summary>
    /// <param name="start">The start point, whose length n sets the dimension.</param>
    /// <param name="name">What tables call it; by default <c>mdo-n</c>.</param>
    /// <exception cref="ArgumentException">n is odd or 0, or the start is outside the bounds.</exception>
    public static TestProblem StartingAt(Point start, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(start);
        if (start.Count == 0 || int.IsOddInteger(start.Count))
            throw new ArgumentException($"Simple_MDO needs a positive, even number of variables, not {start.Count}.");

        name ??= $"mdo-{start.Count}";
        TestProblem exact = Define(name, x => [Solve(x, 1e-6, 10_000)], start, [-Bound], [Bound]);
        return exact.WithSurrogate(Blackbox(exact.Problem, x => [Solve(x, 1, 5)]));
    }

    internal static IEnumerable<TestProblem> Problems() =>
        from index in Enumerable.Range(0, 8)
        let dimension = index < 4 ? 10 : 16
        select StartingAt(Scattered(dimension, 2019 + 7919 * (uint)index), $"mdo-{dimension}-start{index % 4 + 1}");

    private static double Solve(OneBased x, double tolerance, int passes)
    {
        int half = x.Count / 2;
        double firstLoad = Sum(2, half, Link, from: Square(x[1] - 1)),
            secondLoad = Sum(half + 1, x.Count, Link);
        double first = 0,
            second = 0,
            change = Inf;

        // A NaN change also ends the iteration, and fails the evaluation.
        while (passes-- > 0 && change >= tolerance)
        {
            var (oldFirst, oldSecond) = (first, second);
            first = firstLoad / (1 + 0.5 * second);
            second = secondLoad * Sqrt(1 + 0.5 * first);
            change = Max(Abs(first - oldFirst), Abs(second - oldSecond));
        }

        return first + second;

        double Link(int i) => 2 * Square(x[i]) - 2 * x[i - 1] * x[i] + 1;
    }

    /// <summary>Hundredths within the bounds, from the linear congruential generator of the recorded runs.</summary>
    private static Point Scattered(int dimension, uint state) =>
        Point.Of(
            Terms(
                1,
                dimension,
                _ =>
                {
                    state = unchecked(state * 1664525 + 1013904223);
                    return (state >> 8) % 20001 / 100.0 - Bound;
                }
            )
        );
}
