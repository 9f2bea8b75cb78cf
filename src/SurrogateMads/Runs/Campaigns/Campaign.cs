namespace SurrogateMads;

/// <summary>
/// Solves a problem that MADS alone cannot, as a series of episodes that it can, all of which share one history.
/// Campaigns nest: an episode's problem may need another. Each is an immutable value with its own memory.
/// </summary>
internal abstract record Campaign
{
    /// <summary>Whether each episode may go anywhere, so that one which finds no point speaks for all.</summary>
    public virtual bool SpansTheDomain => true;

    /// <summary>The campaign that a problem needs, or null.</summary>
    /// <exception cref="ArgumentException">The problem and the stopping criteria do not go together.</exception>
    public static Campaign? For(Problem problem, Stopping stopping) =>
        (problem.HasSeveralObjectives, problem.IsNoisy) switch
        {
            (true, true) => throw new ArgumentException("A noisy problem must have one objective."),
            (true, _) when stopping.Target is not null => throw new ArgumentException(
                "A target (Target, F_TARGET) needs one objective."
            ),
            (true, _) => new ParetoCampaign(),
            (_, true) => new NoiseCampaign(),
            _ => problem.Free.Any(i => problem.Variables[i].IsCategorical) ? new CategoryCampaign() : null,
        };

    /// <summary>
    /// The episode after one that has ended, or the first. Null if it must first be told a pending result.
    /// </summary>
    public abstract Episode? Next(State outer, State? ended, RandomSource random);

    /// <summary>The estimate that replaces the incumbent after the latest evaluation, or null.</summary>
    public virtual Estimate? Estimated(State outer) => null;

    /// <summary>
    /// A run of the strategy on a simpler problem, from these start points and with these trials known.
    /// </summary>
    protected static State Begin(
        State outer,
        Problem problem,
        IEnumerable<Evaluation> known,
        IEnumerable<Point> starts,
        RandomSource random
    )
    {
        var stopping = new Stopping
        {
            MinFrameSize = outer.Stopping.MinFrameSize,
            MinMeshSize = outer.Stopping.MinMeshSize,
            MaxFailedStarts = int.MaxValue,
        };
        return Mads.Start(
            problem.Forgetting().Knowing(known).StartingAt(starts),
            outer.Strategy,
            random.Below(int.MaxValue),
            stopping
        );
    }

    /// <summary>The problem for an episode. Its first frames are the outer run's, wherever it starts.</summary>
    protected static Problem Plain(State outer) => outer.Problem.Simplified(CampaignStepper.Of(outer).FirstFrame);

    /// <summary>The latest trials, which bound the cost of beginning an episode.</summary>
    protected static IEnumerable<Trial> Recent(State outer) =>
        outer.History is [.., var last] ? outer.History.Window(last, History.WindowSize) : [];

    protected static int Groups(State outer, double count) => (int)(count * (outer.Problem.Free.Length + 1));
}

/// <summary>One stage of a campaign.</summary>
/// <param name="Campaign">The campaign, with what it remembers of this stage.</param>
/// <param name="Inner">The run that proposes this stage's points, or null.</param>
/// <param name="Until">The inner run's count of evaluations, pending ones included, at which the stage ends.</param>
internal sealed record Episode(Campaign Campaign, State? Inner = null, int Until = 0)
{
    /// <summary>Points to evaluate again.</summary>
    public ImmutableArray<Point> Replicates { get; init; } = [];

    /// <summary>Ends the run.</summary>
    public StopReason? Stop { get; init; }

    public bool IsOver =>
        Inner is null || Inner.StopReason is not null || Inner.Evaluations + Inner.Pending.Length >= Until;
}
