using static SurrogateMads.Running.TextDecoder;

namespace SurrogateMads.Running;

/// <summary>Finds the table in a CSV file, and reads its rows as evaluations.</summary>
internal sealed class CsvImport(string path, Problem problem)
{
    /// <summary>The table must begin within this many rows that are not empty.</summary>
    private const int TitleRows = 50;

    private static readonly string[] Delimiters = [";", "\t", ",", "|", " "];

    private int Width => problem.Dimension + problem.Outputs.Length;

    public ImmutableArray<Evaluation> Read()
    {
        if (Likeliest() is not { } table)
            return TextFile.Lines(path, Limits.DataBytes).All(line => string.IsNullOrWhiteSpace(line.Text))
                ? []
                : throw Error(1, $"It has no header, and no row of {Width} numbers. {Advice}");
        if (table.Columns.Doubt is { } doubt)
            throw Error(table.Line, $"{doubt} {Advice}");

        var mark = new DecimalMark(path, table.Delimiter == ";" ? ',' : '.');
        var evaluations = ImmutableArray.CreateBuilder<Evaluation>();
        foreach (var (line, cells) in CsvRows.Of(path, table.Delimiter))
        {
            // Files that were joined repeat their header.
            if (line < table.Line || IsComment(cells) || (table.Header is { } header && cells.SequenceEqual(header)))
                continue;
            Limits.RequireRoom(evaluations.Count, problem, path, line);
            evaluations.Add(Row(table, cells, line, mark));
        }

        mark.RequireCertain();
        return evaluations.DrainToImmutable();
    }

    private string Advice =>
        $"The header should name {Quote(string.Join(", ", CsvColumns.NamesOf(problem)[..^2]), 200)} in any order "
        + "(VARIABLE_NAMES and OUTPUT_NAMES give other names). Without one, the columns are taken in that order.";

    private Table? Likeliest()
    {
        Table? best = null;
        foreach (string delimiter in Delimiters.TakeWhile(_ => best?.Fit != int.MaxValue))
            if (Find(delimiter) is { } table && table.Fit > (best?.Fit ?? -1))
                best = table;
        return best;
    }

    /// <summary>The likeliest beginning of a table with this delimiter, or null.</summary>
    private Table? Find(string delimiter)
    {
        Table? best = null;
        (int Line, string[] Cells) previous = (0, []);
        foreach (var (line, cells) in CsvRows.Of(path, delimiter, isTrial: true).Take(TitleRows))
        {
            var columns = CsvColumns.Of(cells, problem);
            int found = columns.Positions.Count(at => at >= 0);
            if (columns.Doubt is null)
                return new(delimiter, line, cells, columns, int.MaxValue);
            if (found > (best?.Fit ?? 0))
                best = new(delimiter, line, cells, columns, found);

            // In a blank-separated row, a comma between digits may as well be the true delimiter.
            if (
                cells.Count(cell => Numbers.Parse(delimiter == " " ? cell : cell.Replace(',', '.')) is not null)
                    is var numbers
                && numbers >= Width
                && numbers == cells.Count(cell => cell.Length > 0)
            )
            {
                // Words over every column are a header that was not understood, and their order is unknown.
                return previous.Cells.Count(cell => cell.Length > 0) >= Width
                        ? best
                            ?? new(delimiter, previous.Line, previous.Cells, CsvColumns.Of(previous.Cells, problem), 0)
                    : best is { Fit: > 1 } ? best
                    : new(delimiter, FirstDataLine(delimiter, line), null, CsvColumns.InOrder(problem), Width + 1);
            }

            previous = (line, cells);
        }

        return best;
    }

    /// <summary>The first row that is mostly numbers: a failed or damaged one must not pass for a title.</summary>
    private int FirstDataLine(string delimiter, int latest) =>
        CsvRows
            .Of(path, delimiter)
            .First(row =>
                row.Line == latest || 2 * row.Cells.Count(IsNumber) >= Math.Max(row.Cells.Count(cell => cell != ""), 1)
            )
            .Line;

    private static bool IsNumber(string cell) => Numbers.Parse(cell.Replace(',', '.')) is not null;

    // A spreadsheet's #DIV/0! begins with the same sign.
    private static bool IsComment(string[] cells) =>
        cells[0] == "#" || (cells[0].StartsWith('#') && !cells.Any(IsNumber));

    private Evaluation Row(Table table, string[] cells, int line, DecimalMark mark)
    {
        int width = table.Header?.Length ?? Width;
        if (cells.Skip(width).Any(cell => cell.Length > 0))
            throw Error(
                line,
                $"The row has {cells.Length} cells, and the table has {width} columns."
                    + (table.Delimiter == "," ? " A decimal comma needs quotes, or semicolons between the cells." : "")
            );

        int[] positions = table.Columns.Positions;
        Point x = [.. Enumerable.Range(0, problem.Dimension).Select(Number)];
        if (!x.All(double.IsFinite))
            throw Error(line, $"The point {Quote(x.ToString())} has a coordinate that is not finite.");
        string cause = Cell(table.Columns.Failure);
        if (
            positions.Skip(problem.Dimension).All(at => Cell(at) == "")
            || cause.ToUpperInvariant() is not ("" or "0" or "NO" or "FALSE")
        )
            return new(x, new Outcome.Failure(cause == "" ? "The row has no outputs." : cause));
        return new(x, new Outcome.Success([.. problem.Outputs.Select(Value)]));

        string Cell(int at) => cells.ElementAtOrDefault(at) ?? "";

        double Value(Output output, int j) =>
            output.Kind is OutputKind.Extra or OutputKind.Counted
                ? mark.Parse(Cell(positions[problem.Dimension + j]), line) ?? double.NaN
                : Number(problem.Dimension + j);

        double Number(int k) =>
            mark.Parse(Cell(positions[k]), line)
            ?? throw Error(
                line,
                $"Column {positions[k] + 1}, {Quote(CsvColumns.NamesOf(problem)[k])}, "
                    + (
                        Cell(positions[k]) == ""
                            ? "is empty."
                            : $"has {Quote(Cell(positions[k]))}, which is not a number."
                    )
            );
    }

    private InputFileException Error(int line, string message) => new(new(path, line, message));

    /// <summary>A reading of the file's layout. Of several, the one with the greatest fit is taken.</summary>
    private sealed record Table(string Delimiter, int Line, string[]? Header, CsvColumns Columns, int Fit);
}
