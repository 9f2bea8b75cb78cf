namespace SurrogateMads;

/// <summary>Sorts points into the scales that they resolve.</summary>
internal static class Resolutions
{
    /// <summary>
    /// Each scale is this many times finer than the last. A cluster must stay whole: the base would explain a few of
    /// its points by swinging far away from them.
    /// </summary>
    private const double Ratio = 16;

    /// <summary>
    /// The positions of the points at each scale, coarse to fine, by the distance to their nearest neighbours. The
    /// first scale has those at least the spacing apart, or else n + 2 of the loneliest. A repeated point is left out.
    /// </summary>
    public static IEnumerable<int[]> Of(double[][] points, double spacing)
    {
        int[] distinct = [.. Spreading.FarthestFirst(points)];
        return distinct
            .Select(k => (Point: k, Gap: Gap(k)))
            .OrderByDescending(entry => entry.Gap)
            .Select((entry, rank) => (entry.Point, Scale: rank < points[0].Length + 2 ? 0 : ScaleOf(entry.Gap)))
            .GroupBy(entry => entry.Scale, entry => entry.Point)
            .Select(scale => scale.ToArray());

        double Gap(int k) =>
            distinct
                .Where(other => other != k)
                .Select(other => points[k].Distance(points[other]))
                .DefaultIfEmpty(1)
                .Min();

        double ScaleOf(double gap) => Math.Max(0, Math.Ceiling(Math.Log(spacing / gap, Ratio)));
    }
}
