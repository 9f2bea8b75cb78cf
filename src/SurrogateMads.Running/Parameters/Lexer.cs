namespace SurrogateMads.Running;

/// <summary>A word without its quotes, and where it stands in its line with them.</summary>
internal readonly record struct Word(string Text, Range Place, bool IsQuoted);

internal sealed record SplitLine(int Line, string Text, Word[] Words)
{
    public string[] Texts => Array.ConvertAll(Words, word => word.Text);
}

/// <summary>Splits lines into words. Quotes make one word, and a word that begins with # starts a comment.</summary>
internal static class Lexer
{
    /// <summary>Each line that has any words.</summary>
    /// <remarks>A line that begins with % is a comment too, as in the files of MATLAB's users.</remarks>
    public static IEnumerable<SplitLine> Split(string file) =>
        TextFile
            .Lines(file, Limits.ParameterBytes)
            .Where(line => line.Text.AsSpan().TrimStart() is not ['%', ..])
            .Select(line => new SplitLine(line.Number, line.Text, [.. Words(line.Text, file, line.Number)]))
            .Where(line => line.Words.Length > 0);

    private static IEnumerable<Word> Words(string text, string file, int line)
    {
        int lastClosing = text.LastIndexOf("}}", StringComparison.Ordinal);
        for (int start = 0, end; start < text.Length && text[start] != '#'; start = end)
        {
            end = start + 1;
            if (ClosingQuotes(text[start]) is { } closing)
            {
                end = text.IndexOfAny(closing, end) + 1;
                yield return end > 0
                    ? new(text[(start + 1)..(end - 1)].Trim('\u00A0', '\u202F'), start..end, IsQuoted: true)
                    : throw new InputFileException(new(file, line, "A quote is opened and never closed."));
            }
            else if (!char.IsWhiteSpace(text[start]))
            {
                // The blanks of a placeholder, as in {{2 * width}}, do not end its word.
                for (end = start; end < text.Length && !char.IsWhiteSpace(text[end]); end++)
                    if (end < lastClosing && text.AsSpan(end).StartsWith("{{"))
                        end = text.IndexOf("}}", end, StringComparison.Ordinal);
                yield return new(text[start..end], start..end, IsQuoted: false);
            }
        }
    }

    // Word processors replace straight quotes with the typographic ones of their language.
    private static char[]? ClosingQuotes(char opening) =>
        opening switch
        {
            '"' or '\'' => [opening],
            '\u201C' or '\u201D' or '\u201E' => ['\u201C', '\u201D', '"'],
            '\u2018' or '\u2019' or '\u201A' => ['\u2018', '\u2019', '\''],
            '\u00AB' or '\u00BB' => ['\u00AB', '\u00BB'],
            _ => null,
        };
}
