namespace SurrogateMads;

/// <summary>Dominance and hypervolume among vectors of objectives, all of which are minimised.</summary>
public static class Pareto
{
    /// <summary>
    /// The volume that the points dominate and that dominates the reference (Zitzler and Thiele, 1999).
    /// </summary>
    /// <exception cref="ArgumentException">A point's length is not the reference's.</exception>
    public static double Hypervolume(IEnumerable<Point> points, Point reference) =>
        Volume(
            [
                .. points
                    .Select(p =>
                        p.Count == reference.Count
                            ? p
                            : throw new ArgumentException($"{p} and the reference {reference} differ in length.")
                    )
                    .Where(p => p.Zip(reference).All(pair => pair.First < pair.Second)),
            ],
            reference,
            reference.Count - 1
        );

    /// <summary>The front with a trial, if that is feasible and nothing there is as good in every objective.</summary>
    internal static ImmutableList<Trial> Insert(ImmutableList<Trial> front, Trial trial) =>
        !trial.IsFeasible
        || !trial.Objectives.All(double.IsFinite)
        || front.Exists(other => Covers(other.Objectives, trial.Objectives))
            ? front
            : front.RemoveAll(other => Covers(trial.Objectives, other.Objectives)).Add(trial);

    /// <summary>Each objective's least value on a front, and how far above that it reaches.</summary>
    internal static (double[] Ideal, double[] Extent) Span(IEnumerable<Trial> front)
    {
        double[][] columns = front.Select(trial => trial.Objectives.ToArray()).ToArray().Transposed();
        return (Array.ConvertAll(columns, c => c.Min()), Array.ConvertAll(columns, c => c.Max() - c.Min()));
    }

    private static bool Covers(Point a, Point b)
    {
        for (int i = 0; i < a.Count; i++)
            if (a[i] > b[i])
                return false;
        return true;
    }

    /// <summary>
    /// By slices along the last objective, each the volume of the points at or below it in the others.
    /// </summary>
    private static double Volume(Point[] points, Point reference, int last)
    {
        if (points.Length == 0 || last == 0)
            return points.Length == 0 ? 0 : reference[0] - points.Min(p => p[0]);
        Point[] sorted = [.. points.OrderBy(p => p[last])];
        (double volume, double least) = (0, reference[0]);
        for (int k = 0; k < sorted.Length; k++)
        {
            least = Math.Min(least, sorted[k][0]);
            double slice = last == 1 ? reference[0] - least : Volume(sorted[..(k + 1)], reference, last - 1);
            volume += slice * ((k + 1 < sorted.Length ? sorted[k + 1] : reference)[last] - sorted[k][last]);
        }

        return volume;
    }
}
