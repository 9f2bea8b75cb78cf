namespace SurrogateMads.Running.Tests;

public sealed class AnswerLineTests
{
    private readonly List<string> warnings = [];

    private ReplyReader Reader(int outputs) =>
        new(Problem.Within([0], [9], constraints: outputs - 1), new("bb", [])) { Warn = warnings.Add };

    private static string Read(ReplyReader reader, string text, int points = 1) =>
        string.Join(
            '|',
            reader
                .Read(new(null, text, ""), [.. Enumerable.Range(0, points).Select(k => Point.Of(k))])
                .Select(outcome => outcome is Outcome.Success(var values) ? Numbers.Row(values) : "failed")
        );

    [Theory]
    [InlineData(1, 1, "42\n7\n", "42", 1)]
    [InlineData(2, 1, "42\n1 2\n", "1 2", 1)]
    [InlineData(1, 1, "licence renewed\n7\ndone in 3 s\n", "7", 1)]
    [InlineData(2, 1, "solver 3.1\n1\n2\n", "1 2", 1)]
    [InlineData(1, 2, "hello\n7\nremeshing\n8\n", "7|8", 1)]
    [InlineData(1, 1, "hello\n7\n8\n", "failed", 0)]
    [InlineData(1, 3, "7\ndiverged\n8\n", "7|failed|8", 0)]
    [InlineData(1, 3, "7\n\n8\n", "7|failed|8", 0)]
    [InlineData(2, 2, "1\n2\n3\n4\n", "1 2|3 4", 0)]
    [InlineData(2, 1, "1 2\ndone in 3 s\n4\n", "1 2", 0)]
    public void The_answer_is_found_and_a_doubt_told_once(int outputs, int points, string text, string read, int told)
    {
        ReplyReader reader = Reader(outputs);

        Assert.Equal((read, told), (Read(reader, text, points), warnings.Count));
        Assert.Equal((read, told), (Read(reader, text, points), warnings.Count));
    }

    [Fact]
    public void A_number_that_always_follows_the_answer_does_not_stand_in_for_a_failure()
    {
        ReplyReader reader = Reader(outputs: 1);

        Assert.Equal("7", Read(reader, "7\n0.31\n"));
        Assert.Equal("failed", Read(reader, "diverged\n0.29\n"));
    }

    [Fact]
    public void Output_that_may_have_been_cut_is_not_searched() =>
        Assert.Equal("failed", Read(Reader(outputs: 1), new string('x', Limits.StreamBytes - 3) + "\n12"));
}
