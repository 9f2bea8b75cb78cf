using SurrogateMads.Running;

namespace SurrogateMads.Cli;

/// <summary>Numbers in as many digits as a person reads. The files and the JSON have the rest.</summary>
internal static class Figures
{
    private const int Digits = 6,
        RoughDigits = 3,
        MostDigits = 15;

    /// <summary>Up to here a whole number is short enough to show in full.</summary>
    private const double LongestWhole = 1e9;

    public static string Of(double value) => Rounded(value, Digits);

    /// <summary>For a margin or an error, of which only the size matters.</summary>
    public static string Rough(double value) => Rounded(value, RoughDigits);

    /// <summary>A label; a step's exact multiple; or more digits the narrower the range is beside the value.</summary>
    public static string Of(double value, Variable variable)
    {
        if (!variable.Labels.IsEmpty)
            return variable.TextOf(value);
        if (variable.Granularity > 0 || variable.IsFixed)
            return Numbers.Format(value);
        double sharedDigits = Math.Floor(Math.Log10(Math.Abs(value) / (variable.Upper - variable.Lower)));
        return Rounded(value, (int)Math.Clamp(Digits + sharedDigits, Digits, MostDigits));
    }

    private static string Rounded(double value, int digits) =>
        double.IsInteger(value) && Math.Abs(value) < LongestWhole
            ? Numbers.Format(value)
            : new NumberFormat(Precision: digits, Style: 'g').Of(value);
}
