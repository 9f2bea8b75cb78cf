using CliWrap;
using CliWrap.Buffered;
using static SurrogateMads.Running.Tests.ToolProcess;

namespace SurrogateMads.Running.Tests;

/// <summary>Mishaps of the tool on the real cluster, none of which may cost a job.</summary>
[Collection(nameof(SlurmClusterTests))]
public sealed class SlurmFaultTests : IDisposable
{
    private const string Lines =
        "DIMENSION 1|EVALUATOR slurm|SLURM_POLL_PERIOD 0.3|X0 ( 1 )|X0 ( 2 )|X0 ( 3 )|MAX_BB_EVAL 3";

    private readonly Sandbox box = new();

    private string[] Ids => File.Exists(box.PathOf("ids")) ? File.ReadAllLines(box.PathOf("ids")) : [];

    public void Dispose() => box.Dispose();

    private static string StateOf(string id) => Shell("squeue", "-h", "-t", "all", "-o", "%T", "-j", id);

    /// <summary>The tool in a process of its own, with one variable of its environment set.</summary>
    private static async Task<ToolCall> ToolWith(string variable, string value, params string[] args)
    {
        using var patience = new CancellationTokenSource(Patience);
        BufferedCommandResult result = await new Command("dotnet")
            .WithArguments([typeof(Cli.Tool).Assembly.Location, .. args])
            .WithEnvironmentVariables(variables => variables.Set(variable, value))
            .WithValidation(CommandResultValidation.None)
            .ExecuteBufferedAsync(patience.Token);
        return new(result.ExitCode, result.StandardOutput, result.StandardError);
    }

    /// <summary>Each job notes its id, and waits until the test makes the file "go".</summary>
    private string Parameters(string lines, string setUp = ":") =>
        box.Parameters(
            $"{Lines}|{lines}",
            $"cd '{box.Folder}'; {setUp}; echo $SLURM_JOB_ID >> ids; until [ -e go ]; do sleep 0.2; done; cat \"$1\""
        );

    /// <summary>A search path on which a script runs before one of Slurm's commands.</summary>
    private string PathWith(string program, string script)
    {
        string real = Shell("sh", "-c", $"command -v {program}");
        Shell("chmod", "+x", box.Write($"bin/{program}", $"#!/bin/sh\n{script}\nexec {real} \"$@\"\n"));
        return $"{box.PathOf("bin")}:{Environment.GetEnvironmentVariable("PATH")}";
    }

    private async Task<ToolCall> SignalWithTwoJobs(string file, string signal)
    {
        using var tool = new ToolProcess(file);
        await Until(() => Ids.Length == 2);
        return await tool.SignalAsync(signal);
    }

    private async Task<ToolCall> AssertEachPointRunsOnce(Task<ToolCall> running)
    {
        Assert.All(Ids, id => Assert.Equal("RUNNING", StateOf(id)));
        box.Write("go", "");
        ToolCall call = await running.WaitAsync(Patience);

        Assert.True(call.Status == 0, call.Error);
        Assert.Equal(
            [Outcome.Of(1), Outcome.Of(2), Outcome.Of(3)],
            Journal.Read(box.PathOf("param.txt.journal")).OrderBy(e => e.X[0]).Select(e => e.Outcome)
        );
        Assert.Equal(3, Ids.Length);
        Assert.Empty(Directory.GetDirectories(box.Folder, "surrogatemads-*"));
        return call;
    }

    [ClusterFact]
    public async Task Under_a_limit_on_submissions_the_run_goes_on_with_fewer_jobs()
    {
        string refusals = box.Write("refusals", "");
        string path = PathWith(
            "sbatch",
            $"[ $(squeue -h | wc -l) -lt 2 ] || {{ echo AssocMaxSubmitJobLimit | tee -a '{refusals}' >&2; exit 1; }}"
        );
        string file = Parameters("NB_THREADS_PARALLEL_EVAL 3|SLURM_RESUBMISSIONS 0");
        Task<ToolCall> running = ToolWith("PATH", path, file);
        await Until(() => Ids.Length == 2 && File.ReadAllLines(refusals).Length >= 2);

        Assert.Contains("AssocMaxSubmitJobLimit", (await AssertEachPointRunsOnce(running)).Error);
    }

    [ClusterFact]
    public async Task A_resumed_run_whose_squeue_fails_leaves_the_jobs_for_the_next()
    {
        string file = Parameters("NB_THREADS_PARALLEL_EVAL 2");
        await SignalWithTwoJobs(file, "KILL");
        string polls = box.PathOf("polls");
        string path = PathWith(
            "squeue",
            $"echo >> '{polls}'; [ $(wc -l < '{polls}') -gt 3 ] || {{ echo Socket timed out >&2; exit 1; }}"
        );

        ToolCall failed = await ToolWith("PATH", path, file, "--resume");

        Assert.Equal(1, failed.Status);
        Assert.Contains("2 jobs are left for --resume", failed.Error);
        await AssertEachPointRunsOnce(ToolCall.Of(file, "--resume"));
    }

    [ClusterFact]
    public async Task An_unwritable_history_file_is_a_warning_and_costs_no_job()
    {
        string file = Parameters("NB_THREADS_PARALLEL_EVAL 2|HISTORY_FILE /dev/full");

        ToolCall call = await AssertEachPointRunsOnce(ToolCall.Of(file));

        Assert.Contains("/dev/full", call.Error);
    }

    [ClusterFact]
    public async Task A_hangup_leaves_the_jobs_for_a_resumed_run()
    {
        string file = Parameters("NB_THREADS_PARALLEL_EVAL 2");

        ToolCall stopped = await SignalWithTwoJobs(file, "HUP");

        Assert.Contains("2 jobs are left for --resume", stopped.Error);
        await AssertEachPointRunsOnce(ToolCall.Of(file, "--resume"));
    }

    [ClusterFact]
    public async Task A_new_run_is_refused_while_an_earlier_runs_jobs_are_live()
    {
        string file = Parameters("NB_THREADS_PARALLEL_EVAL 2");
        await SignalWithTwoJobs(file, "KILL");

        ToolCall refused = await ToolCall.Of(file).WaitAsync(Patience);

        Assert.Equal(1, refused.Status);
        Assert.Contains("--resume", refused.Error);
        await AssertEachPointRunsOnce(ToolCall.Of(file, "--resume"));
    }

    [ClusterFact]
    public async Task A_cancelled_blackbox_has_time_to_clean_up_and_its_last_words_are_no_answer()
    {
        string file = Parameters("NB_THREADS_PARALLEL_EVAL 3", "trap 'sleep 1; echo 0; : > released; exit 0' TERM");
        Task<ToolCall> running = ToolCall.Of(file);
        await Until(() => Ids.Length == 3);

        Shell("scancel", Ids[0]);
        await Until(() => Ids.Length == 4);
        box.Write("go", "");

        Assert.Contains("It is submitted again", (await running.WaitAsync(Patience)).Error);
        Assert.True(File.Exists(box.PathOf("released")));
        Assert.All(Journal.Read(box.PathOf("param.txt.journal")), e => Assert.Equal(Outcome.Of(e.X[0]), e.Outcome));
    }

    [ClusterFact]
    public async Task A_variable_that_stands_for_a_refused_option_is_an_error_or_a_warning()
    {
        string file = Parameters("NB_THREADS_PARALLEL_EVAL 3");

        ToolCall refused = await ToolWith("SBATCH_CLUSTERS", "surrogatemads", file);

        Assert.Equal(1, refused.Status);
        Assert.Contains("With SBATCH_CLUSTERS", refused.Error);
        ToolCall warned = await AssertEachPointRunsOnce(ToolWith("SBATCH_ARRAY_INX", "1-3", file));
        Assert.Contains("SBATCH_ARRAY_INX is ignored", warned.Error);
    }
}
