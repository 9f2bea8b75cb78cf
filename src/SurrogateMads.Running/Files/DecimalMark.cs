using System.Text.RegularExpressions;
using static SurrogateMads.Running.TextDecoder;

namespace SurrogateMads.Running;

/// <summary>Reads the numbers of one CSV file, whose decimal mark is a point or a comma, and never both.</summary>
/// <param name="path">The file, for messages.</param>
/// <param name="usual">The mark that goes with its delimiter.</param>
internal sealed partial class DecimalMark(string path, char usual)
{
    private (char Mark, int Line, string Cell)? first;
    private bool isCertain;

    public double? Parse(string cell, int line)
    {
        double? value = Numbers.Parse(cell.Replace(',', '.'));
        if (
            value is null
            || !double.IsFinite(value.Value)
            || cell.AsSpan().IndexOfAny('.', ',') is not (>= 0 and var at)
        )
            return value;
        first ??= (cell[at], line, cell);
        if (first.Value.Mark != cell[at])
            throw Error(
                line,
                $"{Quote(cell)} has another decimal mark than {Quote(first.Value.Cell)} on line {first.Value.Line}."
            );
        isCertain = isCertain || cell[at] == usual || !Thousands().IsMatch(cell);
        return value;
    }

    /// <summary>Refuses a file in which every mark could as well separate thousands.</summary>
    public void RequireCertain()
    {
        if (first is var (_, line, cell) && !isCertain)
            throw Error(line, $"In {Quote(cell)} the mark could separate decimals or thousands.");
    }

    private InputFileException Error(int line, string cause) =>
        new(new(path, line, $"{cause} Save the file with one decimal mark, and no separator of thousands."));

    [GeneratedRegex(@"^\D?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands();
}
