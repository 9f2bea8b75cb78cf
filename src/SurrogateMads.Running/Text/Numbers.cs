using System.Globalization;
using System.Text.RegularExpressions;

namespace SurrogateMads.Running;

/// <summary>Numbers as text, the same in every locale.</summary>
internal static partial class Numbers
{
    /// <summary>The number that a word spells, which may be infinite or NaN; null if it spells none.</summary>
    public static double? Parse(string word) => Plain(word) ?? Unusual(WithPlainDashes(word).ToUpperInvariant());

    /// <summary>With a hyphen for each of the minus signs and dashes that word processors put in its place.</summary>
    public static string WithPlainDashes(string text) => Dash().Replace(text, "-");

    /// <summary>A variable's value: its label, if it has labels.</summary>
    public static string Format(double value, Variable variable) =>
        variable.Labels.IsEmpty ? Format(value) : variable.TextOf(value);

    /// <summary>The shortest text that reads back exactly. What fits a 64-bit integer has no exponent.</summary>
    public static string Format(double value) =>
        value switch
        {
            double.NaN => "nan",
            double.PositiveInfinity => "inf",
            double.NegativeInfinity => "-inf",
            > -9e18 and < 9e18 when double.IsInteger(value) => ((long)value).ToString(CultureInfo.InvariantCulture),
            _ => value.ToString(CultureInfo.InvariantCulture).Replace('E', 'e'),
        };

    public static string Row(IEnumerable<double> values) => string.Join(' ', values.Select(Format));

    /// <summary>A line for each point, as in a blackbox's input file.</summary>
    public static string Rows(IEnumerable<Point> points) => string.Concat(points.Select(x => Row(x) + "\n"));

    /// <summary>The point in one such line, with NaN for what is no number.</summary>
    public static Point ParseRow(string line) => [.. line.Split(' ').Select(word => Parse(word) ?? double.NaN)];

    private static double? Plain(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) ? x : null;

    private static double? Unusual(string text) =>
        Infinity().IsMatch(text) ? (text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity)
        : NotANumber().IsMatch(text) ? double.NaN
        : Plain(FortranExponent().Replace(text, "E"));

    [GeneratedRegex("[\u2010-\u2014\u2212\uFE63\uFF0D]")]
    private static partial Regex Dash();

    [GeneratedRegex("^[-+]?(INF|INFINITY|NOMAD::INF|\\.INF|1\\.#INF0*(E\\+0+)?|\u221E)$")]
    private static partial Regex Infinity();

    [GeneratedRegex(@"^[-+]?([QS]?NAN[QS]?(\(\w*\))?|\.NAN|1\.#([QS]NAN|IND)0*(E\+0+)?|NA|#?N/A)$")]
    private static partial Regex NotANumber();

    // Fortran writes an exponent with D or Q, and one of three digits with no letter at all.
    [GeneratedRegex(@"[DQ]|(?<=\.\d+)(?=[-+]\d{3}$)", RegexOptions.RightToLeft)]
    private static partial Regex FortranExponent();
}
