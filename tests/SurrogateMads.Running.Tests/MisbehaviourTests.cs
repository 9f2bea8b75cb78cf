using static SurrogateMads.Running.Tests.ToolProcess;

namespace SurrogateMads.Running.Tests;

public sealed class MisbehaviourTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    /// <summary>The call for x = 2 notes its own process, a child and an orphan, and waits for an hour.</summary>
    private string HangsAtTwo =>
        $"""
            cd '{box.Folder}'
            if grep -qx 2 "$1"; then
              echo $$ >> ids
              (sleep 3600 >/dev/null 2>&1 & echo $! >> ids)
              sleep 3600 & echo $! >> ids
              echo meshing >&2; touch asleep; wait
            fi
            cat "$1"
            """;

    private Task AllHaveEnded() => Until(() => !File.ReadLines(box.PathOf("ids")).Any(IsRunning));

    [Fact]
    public async Task A_hung_call_ends_with_all_its_processes_and_the_run_goes_on()
    {
        string file = box.Parameters("DIMENSION 1|X0 ( 1 )|X0 ( 2 )|X0 ( 3 )|MAX_BB_EVAL 3|BB_TIMEOUT 3", HangsAtTwo);

        ToolCall call = await ToolCall.Of(file);

        await AllHaveEnded();
        Assert.Equal((0, 3), (call.Status, box.Calls.Length));
        Assert.Contains("failed at (2): The blackbox gave no answer within 3 s", call.Error);
        Assert.Contains("meshing", call.Error);
    }

    [Fact]
    public async Task Sigterm_prints_the_best_point_and_leaves_no_process_or_file()
    {
        string temporary = Directory.CreateDirectory(box.PathOf("tmp")).FullName;
        using var tool = new ToolProcess(
            box.Parameters($"DIMENSION 1|X0 ( 1 )|X0 ( 2 )|TMP_DIR \"{temporary}\"", HangsAtTwo)
        );
        await Until(() => File.Exists(box.PathOf("asleep")));

        ToolCall call = await tool.SignalAsync("TERM");

        await AllHaveEnded();
        Assert.Equal(130, call.Status);
        Assert.Contains("f = 1 at (1)", call.Output);
        Assert.Empty(Directory.GetFileSystemEntries(temporary));
        Assert.Single(Journal.Read(box.PathOf("param.txt.journal")));
    }

    [Theory]
    [InlineData("yes 1", "after printing 64 MB")]
    [InlineData("yes trouble >&2", "after printing 64 MB")]
    [InlineData("seq 5000 >&2; echo the real cause >&2; kill -s ABRT $$", @"5000\nthe real cause")]
    [InlineData(@"printf '\377\0\1'", "not a number")]
    public async Task A_flood_a_crash_or_garbage_fails_that_point_alone(string misdeed, string cause)
    {
        string script = $"ulimit -c 0; if grep -qx 2 \"$1\"; then {misdeed}; exit; fi; cat \"$1\"";

        await ToolCall.Of(box.Parameters("DIMENSION 1|X0 ( 1 )|X0 ( 2 )|X0 ( 3 )|MAX_BB_EVAL 3", script));

        Outcome[] outcomes = [.. Journal.Read(box.PathOf("param.txt.journal")).Select(e => e.Outcome)];
        Assert.Equal((Outcome.Of(1), Outcome.Of(3)), (outcomes[0], outcomes[2]));
        Assert.Contains(cause, Assert.IsType<Outcome.Failure>(outcomes[1]).Reason);
    }

    [Fact]
    public async Task Paths_with_blanks_quotes_and_dollars_stay_text()
    {
        const string Folder = "it's \"$HOME\" `id`; \\x";
        string script = box.Write($"{Folder}/bb.sh", "cat \"$1\"");
        using var process = new BlackboxProcess(new("sh", [script]), Problem.Within([0], [9]), box.PathOf(Folder));

        Assert.Equal([Outcome.Of(4)], await process.EvaluateAsync([Point.Of(4)], default));
    }
}
