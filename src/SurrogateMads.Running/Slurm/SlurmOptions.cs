namespace SurrogateMads.Running;

/// <summary>How <see cref="SlurmEvaluator"/> submits and watches jobs. Immutable.</summary>
public sealed record SlurmOptions
{
    /// <summary>Arguments for sbatch, such as <c>--partition=short</c>. No shell reads them.</summary>
    /// <exception cref="ArgumentException">One of them would keep the evaluator from following the job.</exception>
    public ImmutableArray<string> Arguments
    {
        get;
        init => field = SbatchArguments.Checked(value);
    } = [];

    /// <summary>The pause between two calls of squeue, each of which serves every job.</summary>
    /// <exception cref="ArgumentException">It is not positive, or is over 49 days.</exception>
    public TimeSpan PollPeriod
    {
        get;
        init => field = Timeouts.Checked(value);
    } = TimeSpan.FromSeconds(10);

    /// <summary>How long a finished job's result may take to appear. NFS caches a folder for up to a minute.</summary>
    /// <exception cref="ArgumentException">It is not positive, or is over 49 days.</exception>
    public TimeSpan ResultWait
    {
        get;
        init => field = Timeouts.Checked(value);
    } = TimeSpan.FromSeconds(90);

    /// <summary>How often a job that is lost or cancelled is submitted again, before its points fail.</summary>
    /// <exception cref="ArgumentException">It is negative.</exception>
    public int Resubmissions
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentException($"Resubmissions cannot be {value}.");
    } = 3;
}
