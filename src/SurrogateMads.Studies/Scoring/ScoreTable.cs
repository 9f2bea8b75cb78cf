using static System.FormattableString;

namespace SurrogateMads.Studies;

/// <summary>Scorecards as plain text: the area and five points of the data profiles, greatest area first.</summary>
internal static class ScoreTable
{
    private static readonly (double Tolerance, int Groups)[] Columns =
    [
        (1e-3, 10),
        (1e-3, 25),
        (1e-3, 100),
        (1e-5, 100),
        (1e-7, 100),
    ];

    public static string Format(IReadOnlyCollection<Scorecard> solvers)
    {
        int width = solvers.Select(card => card.Solver.Length + 1).Append(18).Max();
        var headings = Columns.Select(c => Invariant($"{c.Tolerance:0e-00}@{c.Groups}"));
        string header = Row("solver", "runs", "area", headings);
        return string.Join('\n', solvers.OrderByDescending(card => card.Area).Select(Line).Prepend(header));

        string Line(Scorecard card) =>
            Row(
                card.Solver,
                Invariant($"{card.Scores.Length}"),
                Invariant($"{card.Area:F3}"),
                Columns.Select(c => Invariant($"{Math.Round(100 * card.DataProfile(c.Tolerance, c.Groups))}%"))
            );

        string Row(string solver, string runs, string area, IEnumerable<string> shares) =>
            $"{solver.PadRight(width)}{runs,5}{area,7}{string.Concat(shares.Select(share => share.PadLeft(11)))}";
    }
}
