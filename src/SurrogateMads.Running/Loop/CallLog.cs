namespace SurrogateMads.Running;

/// <summary>One call of the blackbox.</summary>
/// <param name="Number">Its place among the run's calls, from 1.</param>
/// <param name="Size">The number of its points.</param>
/// <param name="Worker">Who made it, from 0; also 0 for one that is replayed.</param>
internal readonly record struct Call(int Number, int Size, int Worker);

/// <summary>Counts a run's calls, and knows the latest that held each point.</summary>
internal sealed class CallLog
{
    private readonly Dictionary<Point, Call> calls = [];

    public CallLog(List<JournalEntry> earlier)
    {
        for (int start = 0, end; start < earlier.Count; start = end)
        {
            end = earlier.FindIndex(start + 1, entry => !entry.SharesCall) is >= 0 and var next ? next : earlier.Count;
            Add(earlier[start..end].ConvertAll(entry => entry.Evaluation.X), worker: 0);
        }
    }

    public int Count { get; private set; }

    public void Add(IReadOnlyList<Point> points, int worker)
    {
        Count++;
        foreach (Point x in points)
            calls[x] = new(Count, points.Count, worker);
    }

    public Call Of(Point x) => calls.GetValueOrDefault(x);
}
