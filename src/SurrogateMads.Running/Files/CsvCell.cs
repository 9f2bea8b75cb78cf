namespace SurrogateMads.Running;

/// <summary>Keeps text in a cell from being run as a formula, and reads such a cell back.</summary>
internal static class CsvCell
{
    /// <summary>
    /// The same text with an apostrophe in front, if it begins as a formula does and is no finite number.
    /// </summary>
    public static string Defused(string text) =>
        IsRisky(text) && !(text[0] == '-' && Numbers.Parse(text) is { } value && double.IsFinite(value))
            ? $"'{text}"
            : text;

    /// <summary>Without that apostrophe, and without blanks and typographic quotes around it.</summary>
    public static string Bare(string cell) =>
        cell.Trim().Trim('\u201C', '\u201D', '\u201E', '\u2018', '\u2019') switch
        {
            ['\'', .. var rest] when IsRisky(rest) || Numbers.Parse(rest) is not null => rest.Trim(),
            var text => text,
        };

    private static bool IsRisky(string text) =>
        text is ['\t' or '\r' or '\n', ..]
        || text.AsSpan().TrimStart()
            is ['=' or '+' or '-' or '@' or '#' or '\'' or '\uFF1D' or '\uFF0B' or '\uFF0D' or '\uFF20', ..];
}
