using System.Collections.Concurrent;
using System.Collections.Immutable;

namespace SurrogateMads.Running.Tests;

/// <summary>A job folder and a scheduler whose jobs run only when the test says so.</summary>
internal sealed class SlurmRig : IScheduler, IDisposable
{
    private readonly ConcurrentDictionary<string, string> scripts = [];
    private readonly ConcurrentDictionary<string, Listing> listed = [];
    private int polls;

    public SlurmRig(string script = "cat \"$1\"") => Command = new("sh", [Box.Write("bb.sh", script)]);

    public Sandbox Box { get; } = new();

    public BlackboxCommand Command { get; set; }

    public string Folder => Box.PathOf("jobs");

    public ConcurrentQueue<Diagnostic> Warnings { get; } = [];

    public ConcurrentQueue<string> Cancelled { get; } = [];

    public int Limit { get; set; } = int.MaxValue;

    public int FailingPolls { get; set; }

    /// <summary>Whether sbatch reports an error for the jobs that it accepts.</summary>
    public bool HidesAcceptance { get; set; }

    public int Polls => polls;

    public int Accepted { get; private set; }

    public string[] Live => [.. listed.Values.Where(job => !job.HasEnded).Select(job => job.Id)];

    public void Dispose() => Box.Dispose();

    public SlurmEvaluator Open()
    {
        var options = new SlurmOptions { PollPeriod = TimeSpan.FromMilliseconds(2), Resubmissions = 0 };
        return new(Command, Problem.Within([0], [9]), Folder, options, this) { Warn = Warnings.Enqueue };
    }

    /// <summary>A job of an earlier driver.</summary>
    public Job Inherit(double x)
    {
        Job job = Job.Create(Folder, [Point.Of(x)]);
        Accept(job.Prepare(Command), job.Name);
        job.Confirm();
        return job;
    }

    public void Run(string name, string state = "COMPLETED")
    {
        ToolProcess.Shell("sh", scripts[name]);
        End(name, state);
    }

    public void End(string name, string state) => listed[name] = new(name, state);

    public Task SubmitAsync(string name, string script, ImmutableArray<string> options)
    {
        if (Live.Length >= Limit)
            throw new BlackboxException("AssocMaxSubmitJobLimit.");
        Accept(script, name);
        return HidesAcceptance ? throw new BlackboxException("Socket timed out.") : Task.CompletedTask;
    }

    public Task<Dictionary<string, Listing>> ListAsync() =>
        Interlocked.Increment(ref polls) <= FailingPolls
            ? throw new BlackboxException("Socket timed out.")
            : Task.FromResult(listed.ToArray().ToDictionary());

    public Task CancelAsync(IEnumerable<string> ids)
    {
        foreach (string id in ids)
        {
            Cancelled.Enqueue(id);
            End(id, "CANCELLED");
        }

        return Task.CompletedTask;
    }

    private void Accept(string script, string name)
    {
        Accepted++;
        scripts[name] = script;
        listed[name] = new(name, "RUNNING");
    }
}
