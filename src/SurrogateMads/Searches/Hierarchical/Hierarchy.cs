namespace SurrogateMads;

/// <summary>
/// A hierarchical GP that follows a run's history, in the coordinates and the units of its base design.
/// </summary>
/// <param name="Frame">The base design, its chart and its box.</param>
/// <param name="Fit">The model of the expensive responses.</param>
/// <param name="Points">Every sample in the model.</param>
/// <param name="Seen">The length of the history that it has taken in.</param>
internal sealed record Hierarchy(TrainingSet Frame, HierarchicalGpFit Fit, double[][] Points, int Seen)
{
    /// <summary>
    /// The trials beside the base that a new model takes. A prediction costs the square of their number.
    /// </summary>
    private const int Recalled = 300;

    public IPredictor Predictor => Frame.WithCheap(Fit);

    /// <summary>
    /// A base on the trials that are far apart, and then a cluster for each octave of distance from the best, coarse to
    /// fine.
    /// </summary>
    public static Hierarchy? Of(State state)
    {
        if (TrainingSet.Wide(state, gap: 0.7) is not { Samples.Count: > 1 } frame)
            return null;
        var hierarchy = new Hierarchy(
            frame,
            new(frame.Expensive(frame.Samples)),
            [.. frame.Samples.Points.Select(u => u.ToArray())],
            state.History.Count
        );
        var shells = state
            .History.Window(state.Barrier.Closest!, Recalled)
            .Select(trial => (Trial: trial, U: frame.Chart.ToCoordinates(trial.X)))
            .Where(near => near.U.IsFinite())
            .GroupBy(near => Math.ILogB(near.U.Norm()), near => near.Trial)
            .OrderByDescending(shell => shell.Key);
        hierarchy = shells.Aggregate(hierarchy, (sofar, shell) => sofar.Adding(shell));
        return hierarchy with { Built = hierarchy.Points.Length };
    }

    /// <summary>
    /// With the new trials as clusters. Null once it has grown by half, when a new base serves better and costs less.
    /// </summary>
    public Hierarchy? Extended(State state)
    {
        if (state.History.Count - Seen + Points.Length > Built * 1.5)
            return null;
        var clusters = new List<List<Trial>>();
        foreach (Trial trial in Enumerable.Range(Seen, state.History.Count - Seen).Select(k => state.History[k]))
        {
            double[] u = Frame.Chart.ToCoordinates(trial.X);
            double spacing = Math.Sqrt(Spreading.SquaredDistances(Points, u).Min());
            if (clusters.Find(cluster => Frame.Chart.ToCoordinates(cluster[0].X).Distance(u) < 2 * spacing) is { } own)
                own.Add(trial);
            else
                clusters.Add([trial]);
        }

        return clusters.Aggregate(this, (sofar, cluster) => sofar.Adding(cluster)) with
        {
            Seen = state.History.Count,
            Built = Built,
        };
    }

    /// <summary>The number of samples when its base was chosen.</summary>
    private int Built { get; init; } = Points.Length;

    private Hierarchy Adding(IEnumerable<Trial> cluster) =>
        Frame.SamplesOf(
            cluster.Where(trial => Spreading.SquaredDistances(Points, Frame.Chart.ToCoordinates(trial.X)).Min() > 1e-14)
        )
            is { } samples
            ? new(
                Frame,
                Fit.Add(Frame.Expensive(samples)),
                [.. Points, .. samples.Points.Select(u => u.ToArray())],
                Seen
            )
            : this;
}
