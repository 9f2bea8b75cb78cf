namespace SurrogateMads;

/// <summary>Sorts points into the scales that they resolve.</summary>
internal static class Resolutions
{
    /// <summary>Each scale is this many times finer than the last.</summary>
    private const double Ratio = 4;

    /// <summary>
    /// The positions of the points at each scale, coarse to fine. Taken farthest first, a point is of scale 0 if none
    /// before it is within the spacing, of scale 1 within a quarter of that, and so on. A repeated point is left out.
    /// </summary>
    public static IEnumerable<int[]> Of(double[][] points, double spacing)
    {
        double[] gaps = Vec.Filled(points.Length, double.PositiveInfinity);
        List<(int Point, double Scale)> ranked = [];
        foreach (int k in Spreading.FarthestFirst(points))
        {
            ranked.Add((k, Math.Max(0, Math.Ceiling(Math.Log(spacing / gaps[k], Ratio)))));
            gaps = Vec.Of(gaps.Length, other => Math.Min(gaps[other], points[other].Distance(points[k])));
        }

        return ranked.GroupBy(entry => entry.Scale, entry => entry.Point).Select(scale => scale.ToArray());
    }
}
