namespace SurrogateMads.Running;

/// <summary>Reads the cells of a table that hold the label of a choice.</summary>
internal static class CsvLabels
{
    /// <summary>Whether a cell is a label of any variable.</summary>
    public static bool IsLabel(string cell, Problem problem) =>
        problem.Variables.Any(variable => PositionOf(cell, variable) is not null);

    /// <summary>
    /// The position of the one label that a cell spells, or null. Failing an exact match, the letter case may differ,
    /// and so may the digits of a number, which a spreadsheet rewrites.
    /// </summary>
    public static int? PositionOf(string cell, Variable variable) =>
        variable.Labels.IsEmpty
            ? null
            : Only(variable, label => AsRead(label) == cell)
                ?? Only(variable, label => AsRead(label).Equals(cell, StringComparison.OrdinalIgnoreCase))
                ?? Only(variable, label => NumberIn(label) is { } number && number == NumberIn(cell));

    /// <summary>Whether a number may stand for a position: not if it could be taken for a label.</summary>
    public static bool AllowsPositions(Variable variable) => variable.Labels.All(label => NumberIn(label) is null);

    private static string AsRead(string label) => CsvCell.Bare(CsvCell.Defused(label));

    private static double? NumberIn(string text) => Numbers.Parse(text.Replace(',', '.'));

    private static int? Only(Variable variable, Func<string, bool> fits) =>
        variable.Labels.Index().Where(label => fits(label.Item)).Take(2).ToArray() is [var only] ? only.Index : null;
}
