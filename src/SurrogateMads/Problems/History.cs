using System.Collections;

namespace SurrogateMads;

/// <summary>Every trial of a run, in the order told.</summary>
/// <remarks>Immutable and persistent: a longer history shares its storage with the shorter one.</remarks>
public sealed class History : IReadOnlyList<Trial>
{
    private readonly ImmutableList<Trial> trials;
    private readonly ImmutableDictionary<Point, Trial> byPoint;

    private History(ImmutableList<Trial> trials, ImmutableDictionary<Point, Trial> byPoint) =>
        (this.trials, this.byPoint) = (trials, byPoint);

    /// <summary>The number of trials, the known ones too.</summary>
    public int Count => trials.Count;

    internal static History Empty { get; } = new([], ImmutableDictionary<Point, Trial>.Empty);

    /// <summary>The trial with this <see cref="Trial.Index"/>.</summary>
    public Trial this[int index] => trials[index];

    /// <summary>The first trial at exactly this point, or null.</summary>
    public Trial? Find(Point x) => byPoint.GetValueOrDefault(x);

    /// <inheritdoc/>
    public IEnumerator<Trial> GetEnumerator() => trials.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal History Add(Trial trial) =>
        new(trials.Add(trial), byPoint.ContainsKey(trial.X) ? byPoint : byPoint.Add(trial.X, trial));

    /// <summary>
    /// At most <paramref name="count"/> trials among which to look for neighbours: the latest, and those from the time
    /// of <paramref name="centre"/>. The limit keeps a step's cost from growing with the history.
    /// </summary>
    internal Trial[] Window(Trial centre, int count)
    {
        var window = new Trial[Math.Min(count, Count)];
        int first = Count - window.Length,
            older = centre.Index < first + count / 4 && first > 0 ? count / 2 : 0;
        trials.CopyTo(Math.Clamp(centre.Index - older / 2, 0, first), window, 0, older);
        trials.CopyTo(first + older, window, older, window.Length - older);
        return window;
    }
}
