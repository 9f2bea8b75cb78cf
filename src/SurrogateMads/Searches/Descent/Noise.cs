using System.Globalization;

namespace SurrogateMads;

/// <summary>What is known of one response's error: how it is printed, and how much it scatters.</summary>
/// <param name="Digits">The most significant digits seen in any of its values.</param>
/// <param name="LastPlace">The exponent of the finest decimal place seen.</param>
/// <param name="Scatter">The measured deviation from a smooth function.</param>
/// <param name="MeasuredAt">The response's magnitude when that was measured.</param>
internal readonly record struct Noise(int Digits, int LastPlace, double Scatter, double MeasuredAt)
{
    private const double Rounding = 4e-16;

    /// <summary>
    /// Fewer digits than this are a coincidence, such as a round start point, and not a print format.
    /// </summary>
    private const int FewestPrinted = 4;

    public static Noise Unknown { get; } = new(0, int.MaxValue, 0, 0);

    /// <summary>The amplitude of what is smooth only at close range.</summary>
    public double Ripple { get; private init; }

    /// <summary>The response's magnitude when that was measured.</summary>
    private double RippleAt { get; init; }

    /// <summary>With a measurement of the ripple. One that the known error nearly explains is none.</summary>
    public Noise Rippling(double amplitude, double value) =>
        this with
        {
            Ripple = amplitude > 10 * At(value) ? amplitude : 0,
            RippleAt = Math.Abs(value),
        };

    public Noise Seeing(double value)
    {
        if (Digits > 14 || value == 0)
            return this;
        string[] parts = Math.Abs(value).ToString("E14", CultureInfo.InvariantCulture).Split('E');
        int digits = Math.Max(1, parts[0].TrimEnd('0').Length - 1),
            exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        return this with { Digits = Math.Max(Digits, digits), LastPlace = Math.Min(LastPlace, exponent - digits + 1) };
    }

    /// <summary>With a new measurement of the scatter. One that the printing explains is none.</summary>
    public Noise Measuring(double scatter, double value) =>
        this with
        {
            Scatter = scatter > 3 * Printing(value) ? scatter : 0,
            MeasuredAt = Math.Abs(value),
        };

    /// <summary>
    /// The typical error at this value. Scatter and ripple are taken to shrink with the value, until measured again.
    /// </summary>
    public double At(double value) =>
        Math.Max(Printing(value), Math.Max(Shrunk(Scatter, MeasuredAt, value), Shrunk(Ripple, RippleAt, value)));

    private static double Shrunk(double error, double measuredAt, double value) =>
        Math.Abs(value) < measuredAt ? error * Math.Abs(value) / measuredAt : error;

    private double Printing(double value)
    {
        if (Digits > 14 || Digits == 0)
            return Rounding * Math.Abs(value);
        double leading = Math.Floor(Math.Log10(Math.Abs(value)));
        double place = Digits < FewestPrinted ? leading - FewestPrinted : Math.Max(leading - Digits + 1, LastPlace);
        return 0.3 * Math.Pow(10, place);
    }
}
