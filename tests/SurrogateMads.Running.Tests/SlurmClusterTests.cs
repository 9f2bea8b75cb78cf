using static SurrogateMads.Running.Tests.ToolProcess;

namespace SurrogateMads.Running.Tests;

/// <summary>Runs only on the cluster of .ci/slurm, so that nobody's real cluster gets these jobs.</summary>
public sealed class ClusterFactAttribute : FactAttribute
{
    public ClusterFactAttribute()
    {
        if (Environment.GetEnvironmentVariable("SURROGATEMADS_TEST_CLUSTER") is null)
            Skip = "There is no test cluster. Run: .ci/slurm dotnet test";
    }
}

[Collection(nameof(SlurmClusterTests))]
public sealed class SlurmClusterTests : IDisposable
{
    private const string Lines = "DIMENSION 1|EVALUATOR slurm|SLURM_POLL_PERIOD 0.3|X0 ( 1 )|X0 ( 2 )";

    private readonly Sandbox box = new();

    /// <summary>Each job notes its id, and waits until the test makes the file "go".</summary>
    private string Gated =>
        $"cd '{box.Folder}'; echo $SLURM_JOB_ID >> ids; until [ -e go ]; do sleep 0.2; done; cat \"$1\"";

    private string[] Ids => File.Exists(box.PathOf("ids")) ? File.ReadAllLines(box.PathOf("ids")) : [];

    private Outcome[] Outcomes =>
        [.. Journal.Read(box.PathOf("param.txt.journal")).OrderBy(e => e.X[0]).Select(e => e.Outcome)];

    public void Dispose() => box.Dispose();

    private static string StateOf(string id) => Shell("squeue", "-h", "-t", "all", "-o", "%T", "-j", id);

    [ClusterFact]
    public async Task Jobs_get_the_users_options_and_a_blackboxs_own_failure_is_final()
    {
        string file = box.Parameters(
            $"{Lines}|MAX_BB_EVAL 2|NB_THREADS_PARALLEL_EVAL 2|SLURM_OPTIONS \"-w node2 --comment='a $b'\"",
            "grep -qx 1 \"$1\" && exec echo 5; echo $SLURMD_NODENAME $(squeue -h -o %k -j $SLURM_JOB_ID) >&2; exit 3"
        );

        await ToolCall.Of(file);

        var failure = new Outcome.Failure("The blackbox exited with status 3. Standard error: 'node2 a $b'.");
        Assert.Equal([Outcome.Of(5), failure], Outcomes);
        Assert.Equal(2, box.Calls.Length);
        Assert.Empty(Directory.GetDirectories(box.Folder));
    }

    [ClusterFact]
    public async Task A_cancelled_job_is_submitted_again_a_bounded_number_of_times()
    {
        Task<ToolCall> running = ToolCall.Of(box.Parameters($"{Lines}|MAX_BB_EVAL 2|SLURM_RESUBMISSIONS 1", Gated));
        for (int k = 1; k <= 3; k++)
        {
            await Until(() => Ids.Length == k);
            Shell("scancel", Ids[^1]);
        }

        await Until(() => Ids.Length == 4);
        box.Write("go", "");
        ToolCall call = await running.WaitAsync(Patience);

        Assert.Equal([1, 1, 2, 2], box.Calls.Select(x => x[0]));
        Assert.Contains("CANCELLED. It was submission 2", Assert.IsType<Outcome.Failure>(Outcomes[0]).Reason);
        Assert.Equal(Outcome.Of(2), Outcomes[1]);
        Assert.Contains("It is submitted again", call.Error);
    }

    [ClusterFact]
    public async Task A_job_lost_with_its_node_is_submitted_again()
    {
        Task<ToolCall> running = ToolCall.Of(box.Parameters($"{Lines}|MAX_BB_EVAL 1", Gated));
        await Until(() => Ids.Length == 1);
        string node = Shell("squeue", "-h", "-o", "%N", "-j", Ids[0]);

        Shell("scontrol", "update", $"nodename={node}", "state=down", "reason=test");
        await Until(() => Ids.Length == 2);
        Shell("scontrol", "update", $"nodename={node}", "state=resume");
        box.Write("go", "");

        Assert.Contains("ended as NODE_FAIL", (await running.WaitAsync(Patience)).Error);
        Assert.Equal([Outcome.Of(1)], Outcomes);
    }

    [ClusterFact]
    public async Task A_killed_drivers_jobs_are_taken_up_and_none_is_repeated()
    {
        string file = box.Parameters($"{Lines}|X0 ( 3 )|MAX_BB_EVAL 3|NB_THREADS_PARALLEL_EVAL 2", Gated);
        using (var first = new ToolProcess(file))
        {
            await Until(() => Ids.Length == 2);
            await first.SignalAsync("KILL");
        }

        Assert.All(Ids, id => Assert.Equal("RUNNING", StateOf(id)));
        Task<ToolCall> resumed = ToolCall.Of(file, "--resume");
        box.Write("go", "");

        Assert.Equal(0, (await resumed.WaitAsync(Patience)).Status);
        Assert.Equal([Outcome.Of(1), Outcome.Of(2), Outcome.Of(3)], Outcomes);
        Assert.Equal(3, Ids.Length);
        Assert.Empty(Directory.GetDirectories(box.Folder));
    }

    [ClusterFact]
    public async Task A_clean_stop_cancels_its_own_jobs_and_no_other()
    {
        string other = Shell("sbatch", "--parsable", "--hold", "--job-name=surrogatemads-other.1", "--wrap=true");
        using var stop = new CancellationTokenSource();
        string file = box.Parameters($"{Lines}|NB_THREADS_PARALLEL_EVAL 2", Gated);
        Task<ToolCall> running = ToolCall.Of([file], isLive: false, stop.Token);
        await Until(() => Ids.Length == 2);

        await stop.CancelAsync();

        Assert.Equal(130, (await running.WaitAsync(Patience)).Status);
        await Until(() => Ids.All(id => StateOf(id) == "CANCELLED"));
        Assert.Equal("PENDING", StateOf(other));
        Assert.Empty(Directory.GetDirectories(box.Folder));
        Shell("scancel", other);
    }

    [ClusterFact]
    public async Task An_option_that_sbatch_refuses_is_an_error_with_its_words()
    {
        ToolCall call = await ToolCall.Of(box.Parameters($"{Lines}|SLURM_OPTIONS --partition=absent"));

        Assert.Equal(1, call.Status);
        Assert.Contains("invalid partition", call.Error);
        Assert.Empty(Directory.GetDirectories(box.Folder));
    }
}
