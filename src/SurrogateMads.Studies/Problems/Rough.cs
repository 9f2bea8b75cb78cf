using static System.Globalization.CultureInfo;

namespace SurrogateMads.Studies;

/// <summary>Clean problems with a simulator's flaws. Each flaw is a function of the point, so runs repeat.</summary>
internal static class Rough
{
    private const double NoiseLevel = 2e-3,
        FailureRate = 0.2;

    private enum Flaw
    {
        Digits,
        Noise,
        Failures,
    }

    public static IEnumerable<TestProblem> Problems() =>
        MoreWild
            .Smooth()
            .Where((_, i) => i % 3 == 0)
            .Concat(Constrained.Problems().Where((_, i) => i % 2 == 1))
            .Select((clean, i) => Roughen(clean, (Flaw)(i % 3)));

    /// <summary>The value after C's <c>%.6g</c>, which rounds an exact tie to the even digit.</summary>
    public static double SixDigits(double value)
    {
        // No double has more than 767 significant digits, so the long form is exact.
        const string Exact = "E766";
        string seven = value.ToString("E6", InvariantCulture);
        int exponent = seven.IndexOf('E', StringComparison.Ordinal);
        bool tiesDown =
            exponent > 0
            && seven[exponent - 1] == '5'
            && int.IsEvenInteger(seven[exponent - 2] - '0')
            && double.Parse(seven, InvariantCulture) == value
            && !value.ToString(Exact, InvariantCulture).AsSpan(exponent, 760).ContainsAnyExcept('0');
        string six = tiesDown ? seven.Remove(exponent - 1, 1) : value.ToString("E5", InvariantCulture);
        return double.Parse(six, InvariantCulture);
    }

    /// <summary>A hash of the coordinates' bits, uniform on [0, 1).</summary>
    public static double Hash(Point x)
    {
        const ulong Multiplier = 6364136223846793005,
            Increment = 1442695040888963407;
        ulong hash = 0;
        foreach (double coordinate in x.Span)
        {
            // 0 and -0 are the same point.
            ulong bits = coordinate == 0 ? 0 : BitConverter.DoubleToUInt64Bits(coordinate);
            hash = unchecked((hash ^ bits ^ (bits >> 29)) * Multiplier + Increment);
            hash ^= hash >> 32;
        }

        return Math.ScaleB(unchecked(hash * Multiplier) >> 11, -53);
    }

    private static TestProblem Roughen(TestProblem clean, Flaw flaw) =>
        clean with
        {
            Name = $"{clean.Name}+{flaw.ToString().ToLowerInvariant()}",
            Blackbox = x =>
                clean.Blackbox(x) switch
                {
                    Outcome.Success(var values) => Print(
                        values.ToArray(),
                        x,
                        IsStart(clean.Problem, x) ? Flaw.Digits : flaw
                    ),
                    var failure => failure,
                },
        };

    private static Outcome Print(double[] outputs, Point x, Flaw flaw)
    {
        if (flaw == Flaw.Failures && Hash(x) < FailureRate)
            return new Outcome.Failure("The simulation failed.");

        // The noise is one-sided, so that luck cannot meet a tolerance.
        if (flaw == Flaw.Noise)
            outputs[0] += NoiseLevel * Math.Abs(outputs[0]) * Hash(x);
        return Formulas.Finite(Array.ConvertAll(outputs, SixDigits));
    }

    private static bool IsStart(Problem problem, Point x) =>
        x.Zip(problem.Starts[0]).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-12 * (1 + Math.Abs(pair.First)));
}
