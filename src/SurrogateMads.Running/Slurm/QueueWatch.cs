namespace SurrogateMads.Running;

/// <summary>Shares one call of squeue among all who wait, and makes none while nobody does.</summary>
internal sealed class QueueWatch(IScheduler scheduler, TimeSpan period, Action<string> warn, CancellationToken lifetime)
{
    /// <summary>An hour at the default period: a controller may restart while its jobs run on.</summary>
    private const int MostFailures = 360;

    /// <summary>An squeue that has never answered is more likely set up wrongly.</summary>
    private const int MostFirstFailures = 2;

    private readonly Lock gate = new();
    private Task<Dictionary<string, Listing>>? upcoming;
    private Task latest = Task.CompletedTask;
    private bool hasAnswered;
    private volatile bool hasGivenUp;

    /// <summary>Whether the latest list ended in an error.</summary>
    public bool HasGivenUp => hasGivenUp;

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
        await previous.ConfigureAwait(ConfigureAwaitOptions.ForceYielding | ConfigureAwaitOptions.SuppressThrowing);
        await Task.Delay(period, lifetime).ConfigureAwait(false);
        lock (gate)
            upcoming = null;
        for (int failures = 0; ; failures++)
        {
            try
            {
                Dictionary<string, Listing> jobs = await scheduler.ListAsync().ConfigureAwait(false);
                (hasAnswered, hasGivenUp) = (true, false);
                return jobs;
            }
            catch (BlackboxException error)
            {
                hasGivenUp = failures >= (hasAnswered ? MostFailures : MostFirstFailures);
                if (hasGivenUp)
                    throw;
                if (failures == 0 && hasAnswered)
                    warn($"{error.Message} The jobs run on, and it is tried again.");
                await Task.Delay(period, lifetime).ConfigureAwait(false);
            }
        }
    }
}
