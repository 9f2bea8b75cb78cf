namespace SurrogateMads.Running.Tests;

public sealed class ReportTests : IDisposable
{
    private static readonly Problem Mixed = new(
        [
            Variable.Real(0, name: "width"),
            Variable.OneOf([1, 2, 5]),
            Variable.Categorical(3),
            Variable.Granular(0.5, 1, 4),
        ],
        [Output.Objective, Output.Equality(0.5), Output.ExtremeBarrier, Output.Extra]
    );

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData(false, "4 of 4 runs")]
    [InlineData(true, "100%")]
    public async Task A_study_shows_its_progress_and_writes_its_runs_and_profiles(bool isLive, string progress)
    {
        ToolCall call = await ToolCall.Of(["study", "strawman", "-o", box.Folder], isLive, CancellationToken.None);

        Assert.Contains(progress, call.Error);
        Assert.Equal(1 + 4, File.ReadAllLines(box.PathOf("strawman.csv")).Length);
        Assert.Contains("Runs solved to 1e-5", File.ReadAllText(box.PathOf("strawman.html")));
    }

    [Fact]
    public async Task A_journal_that_is_still_open_gives_its_problem_and_its_report()
    {
        string path = box.PathOf("live.journal");
        State start = Mads.Start(Mixed, Strategies.Mads, 1, new() { MaxEvaluations = 9 });
        using Journal journal = Journal.Create(path, start);
        Result result = await Runner.RunAsync(
            start,
            Evaluators.Of(x => Outcome.Of(x[0], 0, 0, 7)),
            new() { Journal = journal }
        );

        Problem read = Journal.ReadProblem(path);
        ToolCall call = await ToolCall.Of("report", path);

        Assert.Equal<Variable>(Mixed.Variables, read.Variables);
        Assert.Equal<Output>(Mixed.Outputs, read.Outputs);
        Assert.Equal(result.History.Select(trial => trial.X), read.Known.Select(known => known.X));
        Assert.Equal(0, call.Status);
        Assert.Matches(
            FormattableString.Invariant($">width</td><td[^>]*>{result.Best!.X[0]:G6}<"),
            File.ReadAllText($"{path}.html")
        );
    }

    [Theory]
    [InlineData("", "page.html", "It is empty")]
    [InlineData("DIMENSION 2", "page.html", "not a journal")]
    [InlineData(
        """{"format":"surrogatemads-journal","version":1,"run":"5d0c6a52-7b1e-4f0a-9c53-2e8f4b7d1a90","""
            + """ "problem":{"variables":[{}],"outputs":[]}}""",
        "page.html",
        "It has no cheapOutputs"
    )]
    [InlineData("", "other.journal", "must end in .html")]
    public async Task A_bad_request_is_explained_and_writes_nothing(string content, string page, string cause)
    {
        File.WriteAllText(box.PathOf("run.journal"), content);

        ToolCall call = await ToolCall.Of("report", box.PathOf("run.journal"), "--output", box.PathOf(page));

        Assert.Equal((1, false), (call.Status, File.Exists(box.PathOf(page))));
        Assert.Contains(cause, call.Error);
    }
}
