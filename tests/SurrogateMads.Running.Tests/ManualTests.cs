namespace SurrogateMads.Running.Tests;

public class ManualTests
{
    [Fact]
    public void The_manuals_table_is_the_keyword_list()
    {
        string[] rows = [.. Keywords.All.Select(Row)];

        string[] table =
        [
            .. File.ReadLines(Repository.PathOf("docs/command-line.md"))
                .SkipWhile(line => line != "## Keywords")
                .Where(line => line.StartsWith("| `", StringComparison.Ordinal)),
        ];

        Assert.True(rows.SequenceEqual(table), $"The table's rows should be:\n{string.Join('\n', rows)}");
    }

    [Fact]
    public void Every_spelling_leads_to_its_own_row() =>
        Assert.All(
            Keywords.All,
            keyword => Assert.All(keyword.Spellings, name => Assert.Same(keyword, Keywords.Find(name)))
        );

    private static string Row(Keyword keyword) =>
        $"| {string.Join(", ", keyword.Spellings.Select(name => $"`{name}`"))} "
        + $"| {keyword.Status} | {keyword.Meaning} |";
}
