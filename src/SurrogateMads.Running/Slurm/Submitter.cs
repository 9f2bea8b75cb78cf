namespace SurrogateMads.Running;

/// <summary>Gets jobs into the queue in the order of asking, and holds them back while Slurm has no room.</summary>
internal sealed class Submitter(
    BlackboxCommand command,
    WorkFolders? workFolders,
    SlurmOptions options,
    IScheduler scheduler,
    QueueWatch queue,
    JobRoster roster,
    Action<string> warn
)
{
    /// <summary>Five minutes at the default period. Only refusals with no job of the run live are counted.</summary>
    private const int MostRefusals = 30;

    /// <summary>A minute at the default period. Room also comes from jobs that are not this run's.</summary>
    private const int PollsBetweenTries = 6;

    private readonly Lock gate = new();

    /// <summary>Only the first in line calls sbatch, so a limit costs the controller little.</summary>
    private Task line = Task.CompletedTask;
    private bool hasWorked = roster.HasInherited;
    private int refusals;
    private string? lastWarning;

    /// <summary>Returns once Slurm has accepted the job's next submission.</summary>
    /// <exception cref="BlackboxException">The refusal lasts, or squeue cannot tell whether a job is live.</exception>
    public Task SubmitAsync(Job job, CancellationToken cancellation)
    {
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task ahead;
        lock (gate)
            (ahead, line) = (line, Task.WhenAll(line, turn.Task));
        return TakeTurnAsync();

        async Task TakeTurnAsync()
        {
            try
            {
                await ahead.WaitAsync(cancellation).ConfigureAwait(false);
                await InsistAsync(job, cancellation).ConfigureAwait(false);
                (hasWorked, refusals) = (true, 0);
            }
            finally
            {
                turn.SetResult();
            }
        }
    }

    private async Task InsistAsync(Job job, CancellationToken cancellation)
    {
        while (await TryAsync(job, cancellation).ConfigureAwait(false) is { } refusal)
        {
            var listed = await queue.NextAsync().WaitAsync(cancellation).ConfigureAwait(false);
            if (job.HasArrived(listed))
                return;
            int live = roster.CountLive(listed);
            refusals = live > 0 ? 0 : refusals + 1;
            if (refusals > MostRefusals)
                throw refusal;
            if (lastWarning != refusal.Message)
                warn($"{refusal.Message} The run goes on with fewer jobs, and tries again.");
            lastWarning = refusal.Message;

            for (int polls = 1; live > 0 && polls < PollsBetweenTries && roster.CountLive(listed) >= live; polls++)
                listed = await queue.NextAsync().WaitAsync(cancellation).ConfigureAwait(false);
            if (job.HasArrived(listed))
                return;
        }
    }

    /// <summary>Once sbatch has worked, its error may be passing, and may even hide a job that was accepted.</summary>
    private async Task<BlackboxException?> TryAsync(Job job, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        string script = job.Prepare(command, workFolders);
        try
        {
            await scheduler.SubmitAsync(job.Name, script, options.Arguments).ConfigureAwait(false);
            job.Confirm();
            return null;
        }
        catch (BlackboxException error) when (hasWorked || cancellation.IsCancellationRequested)
        {
            return error;
        }
        catch (BlackboxException error) when (error.InnerException is System.ComponentModel.Win32Exception)
        {
            // Without sbatch there is no job, and probably no squeue that could say so later.
            roster.Remove(job);
            throw;
        }
    }
}
