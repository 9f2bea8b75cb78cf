namespace SurrogateMads;

/// <summary>How far the current iteration has come. The mesh stays the same throughout it.</summary>
/// <param name="Before">The barrier when it began, against which its trials are judged.</param>
internal sealed record Round(ProgressiveBarrier Before)
{
    /// <summary>The evaluation of the start points, which comes before the first iteration.</summary>
    public static Round Start { get; } = new(new ProgressiveBarrier()) { IsStart = true };

    public bool IsStart { get; private init; }

    /// <summary>Proposed, and not yet handed out or told.</summary>
    public ImmutableList<Queued> Queue { get; init; } = [];

    /// <summary>The positions of the searches that have finished.</summary>
    public ImmutableHashSet<int> FinishedSearches { get; init; } = [];

    public bool HasTrials { get; init; }

    public int SearchCalls { get; init; }

    /// <summary>The points of the poll whose failure ends the iteration; null before the poll.</summary>
    public ImmutableArray<Point>? Poll { get; init; }

    public Gain Gain { get; init; }

    /// <summary>The best dominating trial.</summary>
    public Trial? Winner { get; init; }
}

/// <summary>A candidate that waits for its turn.</summary>
/// <param name="Candidate">The candidate.</param>
/// <param name="IsDroppable">Whether a success withdraws it.</param>
internal sealed record Queued(Candidate Candidate, bool IsDroppable);
