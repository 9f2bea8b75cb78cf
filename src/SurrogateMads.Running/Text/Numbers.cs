using System.Globalization;

namespace SurrogateMads.Running;

/// <summary>Numbers as text, the same in every locale.</summary>
internal static class Numbers
{
    /// <summary>The number that a word spells, which may be infinite or NaN; null if it spells none.</summary>
    public static double? Parse(string word)
    {
        string text = word.ToUpperInvariant().Replace('\u2212', '-').Replace('\u2013', '-');
        double sign = text.StartsWith('-') ? -1 : 1;
        return (text is ['+' or '-', ..] ? text[1..] : text) switch
        {
            "INF" or "INFINITY" or "NOMAD::INF" or "1.#INF" or "\u221E" => sign * double.PositiveInfinity,
            "NAN" or "NAN(IND)" or "1.#QNAN" or "1.#IND" or "NA" => double.NaN,

            // Fortran writes an exponent with D.
            _ => double.TryParse(text.Replace('D', 'E'), NumberStyles.Float, CultureInfo.InvariantCulture, out double x)
                ? x
                : null,
        };
    }

    /// <summary>The shortest text that reads back exactly. What fits a 64-bit integer has no exponent.</summary>
    public static string Format(double value) =>
        double.IsInfinity(value)
            ? value > 0
                ? "inf"
                : "-inf"
            : double.IsInteger(value) && Math.Abs(value) < 9e18
                ? ((long)value).ToString(CultureInfo.InvariantCulture)
                : value.ToString(CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Row(IEnumerable<double> values) => string.Join(' ', values.Select(Format));

    /// <summary>A line for each point, as in a blackbox's input file.</summary>
    public static string Rows(IEnumerable<Point> points) => string.Concat(points.Select(x => Row(x) + "\n"));
}
