using static SurrogateMads.Running.Keyword;

namespace SurrogateMads.Running;

/// <summary>The rows of <see cref="Keywords.All"/> that say what is written and shown.</summary>
internal static class FileKeywords
{
    public static Keyword[] All =>
        [
            Honoured(
                "ADD_SEED_TO_FILE_NAMES",
                "Whether a relative history.txt becomes history.SEED.txt; so too the solution and stats files. "
                    + "Default: yes.",
                (d, e) => d.AddsSeedToNames = e.Boolean()
            ),
            Reports(
                "HISTORY_FILE",
                "A file with every evaluation.",
                (d, e) => d.Reporting with { HistoryFile = d.Paths.Seeded(e, e.Word()) }
            ),
            Reports(
                "HISTORY_CSV",
                "A CSV file with every evaluation, the earlier ones too.",
                (d, e) => d.Reporting with { CsvFile = d.Paths.Unseeded(e) }
            ),
            Reports(
                "SOLUTION_FILE",
                "A file with the best feasible point, or the front.",
                (d, e) => d.Reporting with { SolutionFile = d.Paths.Seeded(e, e.Word()) }
            ),
            Reports(
                "SOLUTION_FILE_FINAL",
                "Whether it is written only at the end. Default: no.",
                (d, e) => d.Reporting with { WritesSolutionLast = e.Boolean() }
            ),
            Reports(
                "STATS_FILE",
                "A file with a line for each improvement, then its fields. Default fields: BBE OBJ.",
                (d, e) =>
                    d.Reporting with
                    {
                        StatsFile = (
                            d.Paths.Seeded(e, e.Values[0]),
                            Layout(d, e, e.Values is [_] ? ["BBE", "OBJ"] : e.Values[1..])
                        ),
                    }
            ),
            Reports(
                "DISPLAY_STATS",
                "The fields of such lines on the screen, in place of the usual progress.",
                (d, e) => d.Reporting with { Display = Layout(d, e, e.Values) }
            ),
            Reports(
                "DISPLAY_ALL_EVAL",
                "Whether every evaluation gets a line. Default: no.",
                (d, e) => d.Reporting with { ShowsAll = e.Boolean() }
            ),
            Reports(
                "DISPLAY_UNSUCCESSFUL",
                "Whether one that improves nothing does. Default: no.",
                (d, e) => d.Reporting with { ShowsUnsuccessful = e.Boolean() }
            ),
            Reports(
                "DISPLAY_INFEASIBLE",
                "Whether an infeasible one may. Default: yes.",
                (d, e) => d.Reporting with { ShowsInfeasible = e.Boolean() }
            ),
            Reports(
                "DISPLAY_FAILED",
                "Whether a failed one may. Default: no.",
                (d, e) => d.Reporting with { ShowsFailed = e.Boolean() }
            ),
            Reports(
                "DISPLAY_DEGREE",
                "0 hides the progress; 1 to 4 show it.",
                (d, e) => d.Reporting with { IsQuiet = IsQuiet(e) }
            ),
        ];

    private static Keyword Reports(string names, string meaning, Func<Draft, Entry, Reporting> read) =>
        Honoured(names, meaning, (draft, entry) => draft.Reporting = read(draft, entry));

    private static StatsLayout Layout(Draft draft, Entry entry, string[] words)
    {
        if (words.Where(StatsLayout.IsUnmeasured).ToArray() is [_, ..] unmeasured)
            draft.Warn(
                entry,
                $"A dash stands for {TextDecoder.Quote(string.Join(' ', unmeasured))}, which is not measured."
            );
        return new(
            draft.Reporting.MinimisesSurrogate
                ? words.Select(word => word.Replace("SURROGATE_EVAL", "EVAL", StringComparison.OrdinalIgnoreCase))
                : words
        );
    }

    // NOMAD 3 also takes four digits, one for each step.
    private static bool IsQuiet(Entry entry) =>
        entry.Phrase switch
        {
            "NO_DISPLAY" => true,
            "MINIMAL_DISPLAY" or "NORMAL_DISPLAY" or "FULL_DISPLAY" => false,
            [>= '0' and <= '3', >= '0' and <= '3', >= '0' and <= '3', >= '0' and <= '3'] digits => digits == "0000",
            _ => entry.Count(0, 4) == 0,
        };
}
