namespace SurrogateMads.Running;

/// <summary>
/// Pairs each trial with its entry, which has its times. Synchronous workers' answers are told in another order than
/// they arrive, so they are matched by their points.
/// </summary>
internal sealed class UntoldEntries
{
    private readonly Dictionary<Point, Queue<JournalEntry>> byPoint = [];

    public UntoldEntries(List<JournalEntry> entries) => entries.ForEach(Add);

    public void Add(JournalEntry entry)
    {
        byPoint.TryAdd(entry.Evaluation.X, []);
        byPoint[entry.Evaluation.X].Enqueue(entry);
    }

    /// <summary>The earliest entry at a state's latest point; null if there is none.</summary>
    public JournalEntry? TakeFor(State state)
    {
        Point x = state.History[^1].X;
        if (!byPoint.TryGetValue(x, out Queue<JournalEntry>? entries))
            return null;
        if (entries.Count == 1)
            byPoint.Remove(x);
        return entries.Dequeue();
    }
}
