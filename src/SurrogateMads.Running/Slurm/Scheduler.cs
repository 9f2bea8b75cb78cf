using System.ComponentModel;
using CliWrap;
using CliWrap.Buffered;

namespace SurrogateMads.Running;

/// <summary>A job as squeue lists it.</summary>
internal sealed record Listing(string Id, string State)
{
    /// <summary>The cluster took the job away, through no fault of its point.</summary>
    public bool IsLost => State is "BOOT_FAIL" or "CANCELLED" or "NODE_FAIL" or "PREEMPTED";

    /// <summary>The job met a limit that the user set, and would meet it again.</summary>
    public bool IsOverLimit => State is "DEADLINE" or "OUT_OF_MEMORY" or "TIMEOUT";

    /// <summary>Every other state, also one that a later Slurm adds, means that the job may still run.</summary>
    public bool HasEnded => IsLost || IsOverLimit || State is "COMPLETED" or "FAILED";
}

/// <summary>Slurm's commands. Each throws <see cref="BlackboxException"/> with what it printed if it fails.</summary>
internal interface IScheduler
{
    Task SubmitAsync(string name, string script, ImmutableArray<string> options);

    /// <summary>The user's jobs by name. One that ended more than MinJobAge ago is not among them.</summary>
    Task<Dictionary<string, Listing>> ListAsync();

    Task CancelAsync(IEnumerable<string> ids);
}

/// <summary>The commands on the search path.</summary>
internal sealed class Scheduler : IScheduler
{
    /// <summary>Far beyond Slurm's own limit on a message, which is 10 s by default.</summary>
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(2);

    private const int ShownErrors = 500;

    // Slurm must not requeue a job itself, or the resubmissions would have no bound.
    public Task SubmitAsync(string name, string script, ImmutableArray<string> options) =>
        RunAsync("sbatch", ["--output=/dev/null", .. options, "--no-requeue", $"--job-name={name}", script]);

    public async Task<Dictionary<string, Listing>> ListAsync()
    {
        string text = await RunAsync("squeue", ["--me", "--all", "--states=all", "--noheader", "--format=%i %T %j"])
            .ConfigureAwait(false);
        return Parse(text);
    }

    /// <summary>A name that was submitted twice is live as long as either job is, and has the ids of both.</summary>
    internal static Dictionary<string, Listing> Parse(string text)
    {
        Dictionary<string, Listing> jobs = [];
        foreach (string line in text.Split('\n'))
            if (line.Split(' ', 3, StringSplitOptions.TrimEntries) is [var id, var state, var name])
                jobs[name] = (jobs.GetValueOrDefault(name), new Listing(id, state)) switch
                {
                    ({ HasEnded: false } twin, _) => twin with { Id = $"{twin.Id},{id}" },
                    (_, var listing) => listing,
                };
        return jobs;
    }

    public Task CancelAsync(IEnumerable<string> ids) =>
        RunAsync("scancel", ["--quiet", .. ids.SelectMany(id => id.Split(','))]);

    internal static async Task<string> RunAsync(string program, string[] arguments, TimeSpan? timeLimit = null)
    {
        TimeSpan limit = timeLimit ?? TimeLimit;
        using var patience = new CancellationTokenSource(limit);
        try
        {
            BufferedCommandResult result = await Cli.Wrap(program)
                .WithArguments(arguments)
                .WithEnvironmentVariables(StraySettings.Meddlers().ToDictionary(name => name, string? (_) => null))
                .WithValidation(CommandResultValidation.None)
                .ExecuteBufferedAsync(patience.Token)
                .ConfigureAwait(false);
            return result.IsSuccess
                ? result.StandardOutput
                : throw new BlackboxException(
                    $"{program} exited with status {result.ExitCode}: "
                        + $"{TextDecoder.Quote(result.StandardError.Trim(), ShownErrors)}."
                );
        }
        catch (OperationCanceledException)
        {
            throw new BlackboxException($"{program} gave no answer within {Numbers.Format(limit.TotalSeconds)} s.");
        }
        catch (Win32Exception error)
        {
            throw new BlackboxException($"{program} cannot start. EVALUATOR SLURM needs it on the PATH.", error);
        }
    }
}
