namespace SurrogateMads;

/// <summary>Everything that a run knows, as a value. <see cref="Mads"/> steps it.</summary>
/// <remarks>
/// Immutable: stepping the same state twice, or from two threads, gives the same result, so keeping one forks the run.
/// </remarks>
public sealed record State
{
    internal State(Problem problem, Strategy strategy, Stopping stopping, Mesh mesh)
    {
        (Problem, Strategy, Stopping, Mesh, Searches) = (problem, strategy, stopping, mesh, strategy.Searches);
        FirstFrame = mesh.InitialFrameSize;
        Awaited = [.. Searches.Select(_ => ImmutableArray<Point>.Empty)];
    }

    /// <summary>The problem.</summary>
    public Problem Problem { get; internal init; }

    /// <summary>The strategy, as it was given.</summary>
    public Strategy Strategy { get; }

    /// <summary>When the run ends.</summary>
    public Stopping Stopping { get; internal init; }

    /// <summary>The current mesh and frame.</summary>
    public Mesh Mesh
    {
        get => Episode?.Inner?.Mesh ?? field;
        internal init;
    }

    /// <summary>The incumbents and the barrier's threshold.</summary>
    public ProgressiveBarrier Barrier { get; internal init; } = new();

    /// <summary>
    /// With several objectives, the feasible trials that no other dominates, by their first objective.
    /// </summary>
    public ImmutableArray<Trial> Front => ParetoFront.Of(this);

    /// <summary>For a noisy problem, the best point's mean and its error; null until there is one.</summary>
    public Estimate? Estimate { get; internal init; }

    /// <summary>Every trial so far.</summary>
    public History History { get; internal init; } = History.Empty;

    /// <summary>Every call of the static surrogate so far. They are not among the evaluations.</summary>
    public History SurrogateHistory { get; internal init; } = History.Empty;

    /// <summary>The points told so far; the problem's known ones are not among them.</summary>
    public int Evaluations { get; internal init; }

    /// <summary>Those of them whose <see cref="Output.Counted"/> was 0, and which spent no budget.</summary>
    internal int Uncounted { get; init; }

    /// <summary>
    /// The number of finished iterations. With several objectives, categories or noise, of episodes begun.
    /// </summary>
    public int Iteration { get; internal init; }

    /// <summary>The points that <see cref="Mads.Ask"/> has handed out, and whose results have not been told.</summary>
    public ImmutableArray<Candidate> Pending { get; internal init; } = [];

    /// <summary>The move that the last successful iteration made, or null.</summary>
    public Move? LastSuccess { get; internal init; }

    /// <summary>Why the run has ended, or null while it goes on. Pending results may still be told.</summary>
    public StopReason? StopReason { get; internal init; }

    /// <summary>The strategy's searches, each with its memory.</summary>
    internal ImmutableArray<ISearch> Searches { get; init; }

    /// <summary>For each search, the points of its last suggestion.</summary>
    internal ImmutableArray<ImmutableArray<Point>> Awaited { get; init; }

    internal Spares? Spares { get; init; }

    /// <summary>The stage that a campaign has reached; null for a problem that needs none.</summary>
    internal Episode? Episode { get; init; }

    /// <summary>The episodes begun since the last evaluation.</summary>
    internal int IdleEpisodes { get; init; }

    /// <summary>The first frame sizes of the whole run, which an episode's mesh may not show.</summary>
    internal Point FirstFrame { get; }

    internal ImmutableList<Trial> Undominated { get; init; } = [];

    internal Round Round { get; init; } = Round.Start;

    internal long RandomPosition { get; init; }

    /// <summary>The number of evaluations when the frame last returned to its first size.</summary>
    internal int EvaluationsAtRestart { get; init; }

    /// <summary>The whole evaluations that the surrogate's calls amount to.</summary>
    internal int SurrogateCost => (int)(SurrogateHistory.Count / Problem.Surrogate?.CallsPerEvaluation ?? 0);

    /// <summary>What has been taken from the budget: the counted calls, and the surrogate's cost.</summary>
    public int Spent => (Evaluations - Uncounted) * Problem.CallsPerPoint + SurrogateCost;

    /// <summary>What is left of the limit on evaluations, counted or not.</summary>
    internal int CallsLeft => (Stopping.AllEvaluations ?? int.MaxValue) - Evaluations * Problem.CallsPerPoint;

    /// <summary>How many more points may be handed out: the budget's rest, less the pending ones.</summary>
    public int Allowance =>
        StopReason is null
            ? Math.Min((Stopping.MaxEvaluations ?? int.MaxValue) - Spent, CallsLeft) / Problem.CallsPerPoint
                - Pending.Length
            : 0;

    /// <summary>Whether a proposed point is still queued or pending.</summary>
    internal bool IsOutstanding(Point x) =>
        History.Find(x) is null
        && (Pending.Any(c => c.X.Equals(x)) || Round.Queue.Exists(q => q.Candidate.X.Equals(x)));

    /// <summary>
    /// The same run with its static surrogate replaced by an equivalent, such as one that logs its calls.
    /// </summary>
    /// <exception cref="InvalidOperationException">The problem has no surrogate.</exception>
    public State WithSurrogateCalls(Func<IReadOnlyList<Point>, IReadOnlyList<Outcome>> calls) =>
        Problem.Surrogate is { CallsPerEvaluation: var rate }
            ? this with
            {
                Problem = Problem.WithSurrogate(StaticSurrogate.OfBatch(calls) with { CallsPerEvaluation = rate }),
            }
            : throw new InvalidOperationException("The problem has no static surrogate.");

    /// <summary>The counts and the best point, on one line.</summary>
    public override string ToString() =>
        $"{Strategy.Name}, iteration {Iteration}, {Evaluations} evaluations: "
        + (Barrier.Closest?.ToString() ?? "no point yet");
}

/// <summary>A successful iteration's move. Immutable, and compared by value.</summary>
/// <param name="From">The incumbent that was replaced.</param>
/// <param name="To">The new incumbent.</param>
/// <param name="Iteration">The iteration that made it, from 0.</param>
public sealed record Move(Trial From, Trial To, int Iteration);
