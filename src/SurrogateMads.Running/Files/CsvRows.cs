using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace SurrogateMads.Running;

/// <summary>Splits a text file into rows of cells.</summary>
internal static class CsvRows
{
    /// <summary>
    /// The rows that are not empty, each with its first line. A blank as delimiter stands for any run of them.
    /// </summary>
    /// <remarks>On a trial the delimiter may be the wrong one, under which quotes need not pair up.</remarks>
    /// <exception cref="InputFileException">The file cannot be read, or a quote is never closed.</exception>
    public static IEnumerable<(int Line, string[] Cells)> Of(string path, string delimiter, bool isTrial = false)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = null,
            IgnoreBlankLines = false,
            WhiteSpaceChars = delimiter == " " ? [] : [' '],
            TrimOptions = delimiter is "," or ";" ? TrimOptions.Trim : TrimOptions.None,
        };
        using var lines = new LineReader(path);
        using var parser = new CsvParser(lines, configuration);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            if (!isTrial && lines.HasEnded && parser.RawRow > line && parser.RawRecord.Count('"') % 2 == 1)
                throw new InputFileException(new(path, line, "A quote is opened and never closed."));
            lines.Mark(line);
            string[] cells =
            [
                .. parser.Record!.Select(CsvCell.Bare).Where(cell => cell.Length > 0 || delimiter != " "),
            ];
            if (cells.Any(cell => cell.Length > 0))
                yield return (line, cells);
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
            rest = hasLine ? (lines.Current.Text + "\n").AsMemory() : default;
            return hasLine;
        }
    }
}
