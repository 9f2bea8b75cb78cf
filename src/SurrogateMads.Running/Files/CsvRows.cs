using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace SurrogateMads.Running;

/// <summary>Splits a text file into rows of cells.</summary>
internal static partial class CsvRows
{
    /// <summary>The rows that are not empty, each with its first line. A comment comes without its #.</summary>
    /// <param name="path">The file.</param>
    /// <param name="delimiter">A blank stands for any run of white space.</param>
    /// <param name="isTrial">Whether the delimiter may be the wrong one, under which quotes need not pair up.</param>
    /// <exception cref="InputFileException">The file cannot be read, or a quote is never closed.</exception>
    public static IEnumerable<(int Line, string[] Cells, bool IsComment)> Of(
        string path,
        string delimiter,
        bool isTrial = false
    )
    {
        var rows =
            delimiter == " "
                ? TextFile
                    .Lines(path, Limits.DataBytes)
                    .Select(line =>
                        (
                            line.Number,
                            line.Text.Replace('"', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                        )
                    )
                : Parsed(path, delimiter, isTrial);
        foreach (var (line, raw) in rows)
        {
            bool isComment = raw is [var first, ..] && Comment().IsMatch(first);
            string[] cells =
            [
                .. raw.Select(
                        (cell, k) =>
                            isComment && k == 0 ? CsvCell.Bare(cell.TrimStart().TrimStart('#'))
                            : cell is ['\n', ..] ? cell
                            : CsvCell.Bare(cell)
                    )
                    .Where(cell => cell != "" || delimiter != " "),
            ];
            if (cells.Any(cell => cell != ""))
                yield return (line, cells, isComment);
        }
    }

    // A spreadsheet's #DIV/0! and #N/A begin with the same sign, and so does a number too wide for its column.
    [GeneratedRegex(@"^\s*#(?![\p{Lu}¡¿][\p{Lu}0/]*[!?]\s*$|N/?[AVD]\s*$|##+\s*$)")]
    private static partial Regex Comment();

    private static IEnumerable<(int Line, string[] Cells)> Parsed(string path, string delimiter, bool isTrial)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = delimiter is "," or ";" ? TrimOptions.Trim : TrimOptions.None,
        };
        using var lines = new LineReader(path);
        using var parser = new CsvParser(lines, configuration);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            if (!isTrial && lines.HasEnded && parser.RawRow > line && parser.RawRecord.Count('"') % 2 == 1)
                throw new InputFileException(new(path, line, "A quote is opened and never closed."));
            lines.Mark(line);
            yield return (line, parser.Record!);
        }
    }

    /// <summary>Hands CsvHelper the text as <see cref="TextFile"/> decodes it, a line at a time.</summary>
    private sealed class LineReader(string path) : TextReader
    {
        private readonly IEnumerator<(int Number, string Text)> lines = TextFile
            .Lines(path, Limits.DataBytes)
            .GetEnumerator();
        private ReadOnlyMemory<char> rest;
        private long sinceMark;
        private int markedLine;
        private bool isInQuotes;

        public bool HasEnded { get; private set; }

        /// <summary>Notes that a row has ended. A row that never does would otherwise fill the memory.</summary>
        public void Mark(int line) => (sinceMark, markedLine) = (0, line);

        public override int Read(char[] buffer, int index, int count)
        {
            int filled = 0;
            while (filled < count && !(HasEnded = rest.IsEmpty && !Advance()))
            {
                int length = Math.Min(count - filled, rest.Length);
                rest.Span[..length].CopyTo(buffer.AsSpan(index + filled));
                rest = rest[length..];
                filled += length;
            }

            return (sinceMark += filled) <= 2L * Limits.LineLength
                ? filled
                : throw new InputFileException(new(path, markedLine + 1, "A quote is opened and never closed."));
        }

        protected override void Dispose(bool disposing)
        {
            lines.Dispose();
            base.Dispose(disposing);
        }

        private bool Advance()
        {
            bool hasLine = lines.MoveNext();
            string text = hasLine ? lines.Current.Text + "\n" : "";

            // A quote in a comment opens nothing.
            text = !isInQuotes && text.StartsWith('#') && text.Count('"') % 2 == 1 ? text.Replace('"', ' ') : text;
            isInQuotes ^= text.AsSpan().Count('"') % 2 == 1;
            rest = text.AsMemory();
            return hasLine;
        }
    }
}
