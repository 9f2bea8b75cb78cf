namespace SurrogateMads.Running;

/// <summary>Splits lines into words. Quotes make one word, and a word that begins with # starts a comment.</summary>
internal static class Lexer
{
    /// <summary>The words of each line that has any, with the line's number.</summary>
    /// <remarks>A line that begins with % is a comment too, as in the files of MATLAB's users.</remarks>
    public static IEnumerable<(int Line, string[] Words)> Split(string file) =>
        TextFile
            .Lines(file, Limits.ParameterBytes)
            .Where(line => line.Text.AsSpan().TrimStart() is not ['%', ..])
            .Select(line => (line.Number, Words: Words(line.Text, file, line.Number).ToArray()))
            .Where(line => line.Words.Length > 0);

    private static IEnumerable<string> Words(string text, string file, int line)
    {
        for (int start = 0, end; start < text.Length && text[start] != '#'; start = end)
        {
            end = start + 1;
            if (ClosingQuotes(text[start]) is { } closing)
            {
                end = text.IndexOfAny(closing, end) + 1;
                yield return end > 0
                    ? text[(start + 1)..(end - 1)].Trim('\u00A0', '\u202F')
                    : throw new InputFileException(new(file, line, "A quote is opened and never closed."));
            }
            else if (!char.IsWhiteSpace(text[start]))
            {
                while (end < text.Length && !char.IsWhiteSpace(text[end]))
                    end++;
                yield return text[start..end];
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
