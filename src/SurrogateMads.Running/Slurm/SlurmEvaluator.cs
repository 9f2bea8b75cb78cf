using System.Diagnostics;

namespace SurrogateMads.Running;

/// <summary>Runs each call of an executable as a Slurm job. <see cref="RunOptions.Workers"/> limits the jobs.</summary>
/// <remarks>
/// Safe to call from several threads. Disposal cancels its jobs. A run that resumes a journal, with an evaluator on the
/// same folder, re-attaches to the jobs that a killed one left.
/// </remarks>
public sealed class SlurmEvaluator : IDurableEvaluator, IAsyncDisposable
{
    private readonly BlackboxCommand command;
    private readonly Problem problem;
    private readonly string folder;
    private readonly SlurmOptions options;
    private readonly IScheduler scheduler;
    private readonly QueueWatch queue;
    private readonly CancellationTokenSource lifetime = new();
    private readonly Lock gate = new();

    /// <summary>
    /// Every job with a folder; those that no call has claimed; those whose answer has been returned.
    /// </summary>
    private readonly List<Job> jobs,
        inherited,
        answered = [];

    private volatile bool hasSubmitted;

    /// <summary>Makes the folder if it is missing, and notes the jobs that are left in it.</summary>
    /// <param name="command">What each job runs.</param>
    /// <param name="problem">Gives the outputs to expect, and the first start point.</param>
    /// <param name="folder">For this run's jobs alone, at the same path on every node.</param>
    /// <param name="options">By default, no argument for sbatch and a poll every 10 s.</param>
    /// <exception cref="IOException">The folder cannot be made.</exception>
    public SlurmEvaluator(BlackboxCommand command, Problem problem, string folder, SlurmOptions? options = null)
        : this(command, problem, folder, options ?? new(), new Scheduler()) { }

    internal SlurmEvaluator(
        BlackboxCommand command,
        Problem problem,
        string folder,
        SlurmOptions options,
        IScheduler scheduler
    )
    {
        (this.command, this.problem, this.options, this.scheduler) = (command, problem, options, scheduler);
        Reader = new(problem, command);
        this.folder = Directory.CreateDirectory(folder).FullName;
        queue = new(scheduler, options.PollPeriod, lifetime.Token);
        jobs = Job.LeftIn(this.folder);
        inherited = [.. jobs];
        hasSubmitted = jobs.Count > 0;
    }

    /// <summary>Hears of each job that is submitted again, or that could not be cancelled. From any thread.</summary>
    public Action<Diagnostic>? Warn { get; init; }

    internal ReplyReader Reader { get; }

    /// <summary>Runs one job on all the points, and waits for it.</summary>
    /// <exception cref="BlackboxException">
    /// Slurm refuses the job or does not answer, or the first answers are unreadable.
    /// </exception>
    /// <exception cref="IOException">The job's files cannot be written.</exception>
    public async Task<IReadOnlyList<Outcome>> EvaluateAsync(IReadOnlyList<Point> points, CancellationToken cancellation)
    {
        Reader.Expect(points);
        Job job = Claim(points);
        Reply reply;
        try
        {
            reply = await CompleteAsync(job, cancellation).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (job.Result(command.Timeout) is { Status: 0 } finished)
        {
            reply = finished.Reply;
        }

        lock (gate)
            answered.Add(job);
        try
        {
            return Reader.Read(reply, points);
        }
        catch (BlackboxException)
        {
            // Once the user has mended the blackbox, a resumed run must not find this answer again.
            job.Remove();
            throw;
        }
    }

    /// <summary>Cancels the jobs and removes their files, but for answers that no journal has taken yet.</summary>
    public async ValueTask DisposeAsync()
    {
        await lifetime.CancelAsync().ConfigureAwait(false);
        await DiscardAsync([.. jobs.Where(job => job.Result(command.Timeout) is not { Status: 0 })])
            .ConfigureAwait(false);
        Leftovers.Remove(folder, withContent: false);
    }

    async Task<List<Point[]>> IDurableEvaluator.AdoptAsync(Guid run, List<Point> wanted, Func<Point, bool> isNew)
    {
        List<Job> unwanted = [];
        foreach (Job job in inherited)
        {
            List<Point> rest = [.. wanted];
            bool hasAnswered = job.Points.All(isNew) && job.Result(command.Timeout) is { Status: 0 };
            if (job.Points is [] || !(hasAnswered || job.Points.All(rest.Remove)))
                unwanted.Add(job);
            else
                Array.ForEach(job.Points, x => wanted.Remove(x));
        }

        inherited.RemoveAll(unwanted.Contains);
        await DiscardAsync(unwanted).ConfigureAwait(false);
        return [.. inherited.Select(job => job.Points)];
    }

    Timing? IDurableEvaluator.TimingOf(IReadOnlyList<Point> points) => null;

    bool IDurableEvaluator.Leave() => false;

    void IDurableEvaluator.Forget(IReadOnlyList<Point> points)
    {
        lock (gate)
            if (Take(answered, points) is { } job)
            {
                jobs.Remove(job);
                job.Remove();
            }
    }

    /// <summary>How many jobs of a job folder are still queued or running.</summary>
    /// <exception cref="BlackboxException">The folder has jobs, and squeue cannot tell.</exception>
    internal static Task<int> CountLiveAsync(string folder) => CountLiveAsync(folder, new Scheduler());

    internal static async Task<int> CountLiveAsync(string folder, IScheduler scheduler)
    {
        List<Job> left = Directory.Exists(folder) ? Job.LeftIn(folder) : [];
        if (left is [])
            return 0;
        Dictionary<string, Listing> listed = await scheduler.ListAsync().ConfigureAwait(false);
        return left.Count(job => listed.GetValueOrDefault(job.Name) is { HasEnded: false });
    }

    private static Job? Take(List<Job> from, IReadOnlyList<Point> points) =>
        from.Find(job => job.Points.SequenceEqual(points)) is { } found && from.Remove(found) ? found : null;

    private Job Claim(IReadOnlyList<Point> points)
    {
        lock (gate)
        {
            if (Take(inherited, points) is { } left)
                return left;
            jobs.Add(Job.Create(folder, points));
            return jobs[^1];
        }
    }

    private async Task<Reply> CompleteAsync(Job job, CancellationToken cancellation)
    {
        BlackboxException? refusal =
            job.Attempts == 0 ? await SubmitAsync(job, cancellation).ConfigureAwait(false) : null;
        while (true)
        {
            var (reply, loss) = await WatchAsync(job, cancellation).ConfigureAwait(false);
            if (reply is not null)
                return reply;
            if (job.Attempts > options.Resubmissions)
                return refusal is null
                    ? new($"{loss} It was submission {job.Attempts}, the last allowed.", "", "")
                    : throw refusal;
            Warn?.Invoke(new(folder, null, $"{refusal?.Message ?? loss} It is submitted again."));
            refusal = await SubmitAsync(job, cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>Once sbatch has worked, its error may be passing, and may even hide a job that was accepted.</summary>
    private async Task<BlackboxException?> SubmitAsync(Job job, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        string script = job.Prepare(command);
        try
        {
            await scheduler.SubmitAsync(job.Name, script, options.Arguments).ConfigureAwait(false);
            hasSubmitted = true;
            return null;
        }
        catch (BlackboxException error) when (hasSubmitted || cancellation.IsCancellationRequested)
        {
            return error;
        }
    }

    /// <summary>Waits for the latest submission to end: with a reply, or else with the way that it was lost.</summary>
    private async Task<(Reply? Reply, string? Loss)> WatchAsync(Job job, CancellationToken cancellation)
    {
        Stopwatch? sinceEnd = null;
        while (true)
        {
            var listed = await queue.NextAsync().WaitAsync(cancellation).ConfigureAwait(false);
            Listing? listing = listed.GetValueOrDefault(job.Name);
            if (listing is { HasEnded: false })
            {
                sinceEnd = null;
                continue;
            }

            // Slurm's signal may reach the blackbox before the script, which then records what looks like a failure.
            JobResult? result = job.Result(command.Timeout);
            string end = listing is null
                ? $"Slurm does not list the job {job.Name}"
                : $"Slurm job {listing.Id} ended as {listing.State}";
            if (listing is { IsOverLimit: true } && result is not { Status: 0 })
                return (new($"{end}.", "", result?.Reply.Errors ?? ""), null);
            if (listing is null ? result is { WasSignalled: true } : listing.IsLost && !IsReadable(result, job))
                return (null, $"{end}.");
            if (result is not null)
                return (result.Reply, null);
            if ((sinceEnd ??= Stopwatch.StartNew()).Elapsed > options.ResultWait)
                return (null, $"{end}, and no result has appeared. Every node must share {folder}.");
        }
    }

    private bool IsReadable(JobResult? result, Job job) =>
        result is { Reply: { Fault: null, Output: var text } }
        && OutputReader.Read(text, job.Points.Length, problem.Outputs).All(outcome => outcome is Outcome.Success);

    private async Task DiscardAsync(List<Job> unwanted)
    {
        if (unwanted is [])
            return;
        try
        {
            Dictionary<string, Listing> listed = await scheduler.ListAsync().ConfigureAwait(false);
            string[] ids =
            [
                .. unwanted
                    .Select(job => listed.GetValueOrDefault(job.Name))
                    .OfType<Listing>()
                    .Where(l => !l.HasEnded)
                    .Select(l => l.Id),
            ];
            if (ids.Length > 0)
                await scheduler.CancelAsync(ids).ConfigureAwait(false);
        }
        catch (BlackboxException error) when (hasSubmitted)
        {
            Warn?.Invoke(new(folder, null, $"The jobs named after its folders may still run. {error.Message}"));
            return;
        }
        catch (BlackboxException)
        {
            // No job has reached Slurm, and the error of sbatch says why.
        }

        jobs.RemoveAll(unwanted.Contains);
        unwanted.ForEach(job => job.Remove());
    }
}
