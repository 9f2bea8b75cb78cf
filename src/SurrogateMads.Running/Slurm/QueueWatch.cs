namespace SurrogateMads.Running;

/// <summary>Shares one call of squeue among all who wait, and makes none while nobody does.</summary>
internal sealed class QueueWatch(IScheduler scheduler, TimeSpan period, CancellationToken lifetime)
{
    /// <summary>An hour at the default period: a controller may restart while its jobs run on.</summary>
    private const int MostFailures = 360;

    private readonly Lock gate = new();
    private Task<Dictionary<string, Listing>>? upcoming;
    private Task latest = Task.CompletedTask;
    private bool hasAnswered;

    /// <summary>A list that is made after this call, so that it shows a job that has just been submitted.</summary>
    public Task<Dictionary<string, Listing>> NextAsync()
    {
        lock (gate)
        {
            if (upcoming is null)
                latest = upcoming = PollAsync(latest);
            return upcoming;
        }
    }

    private async Task<Dictionary<string, Listing>> PollAsync(Task previous)
    {
        await previous.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        await Task.Delay(period, lifetime).ConfigureAwait(false);
        lock (gate)
            upcoming = null;
        for (int failures = 0; ; failures++)
        {
            try
            {
                Dictionary<string, Listing> jobs = await scheduler.ListAsync().ConfigureAwait(false);
                hasAnswered = true;
                return jobs;
            }
            catch (BlackboxException) when (failures < (hasAnswered ? MostFailures : 2))
            {
                await Task.Delay(period, lifetime).ConfigureAwait(false);
            }
        }
    }
}
