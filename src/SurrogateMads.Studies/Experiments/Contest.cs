using static System.FormattableString;

namespace SurrogateMads.Studies;

/// <summary>Several strategies on the same runs, compared by their data profiles.</summary>
internal static class Contest
{
    /// <param name="title">The experiment's name.</param>
    /// <param name="rivals">The strategies, with distinct names.</param>
    /// <param name="entries">Each problem, with its reference and a seed.</param>
    /// <param name="groups">The table's columns, in groups of n + 1 evaluations. The last is the budget.</param>
    public static Experiment Of(
        string title,
        IEnumerable<Strategy> rivals,
        IEnumerable<(TestProblem Test, Func<Reference> Reference, long Seed)> entries,
        int[] groups
    ) =>
        new(
            title,
            [
                .. from entry in entries
                from rival in rivals
                select Job.Scored(entry.Test, entry.Reference, rival, entry.Seed, groups[^1]),
            ],
            runs =>
            {
                Scorecard[] cards = [.. Experiment.Scorecards(runs)];
                return new(title, Table(cards, groups), cards);
            }
        );

    public static Experiment Of(
        string title,
        IEnumerable<Strategy> rivals,
        Suite suite,
        IEnumerable<long> seeds,
        int[] groups
    ) =>
        Of(
            title,
            rivals,
            from seed in seeds
            from test in suite.Problems
            select (test, (Func<Reference>)(() => suite.ReferenceOf(test.Name)), seed),
            groups
        );

    public static string Table(Scorecard[] cards, int[] groups)
    {
        int width = cards.Max(card => card.Solver.Length) + 1;
        var rows =
            from tolerance in Scoring.Tolerances
            from card in cards
            select Invariant($"{tolerance,-10:0e-00}{card.Solver.PadRight(width)}")
                + string.Concat(groups.Select(g => Invariant($"{100 * card.DataProfile(tolerance, g),6:F0}%")));
        return string.Join(
            '\n',
            [
                Invariant($"Of {cards[0].Scores.Length} runs, the share solved within k(n + 1) evaluations:"),
                "tolerance".PadRight(width + 9) + "k" + string.Concat(groups.Select(g => Invariant($"{g, 7}"))),
                .. rows,
            ]
        );
    }
}
