namespace SurrogateMads;

/// <summary>
/// Other searches leave crowds, such as a gradient's stencil, which would fill a window and say little.
/// </summary>
internal static class Thinning
{
    /// <summary>
    /// The trials that are at least so far from the chart's origin, and apart by a share of their distance from it.
    /// </summary>
    public static IEnumerable<Trial> Around(LocalChart chart, IEnumerable<Trial> trials, double nearest)
    {
        List<double[]> kept = [];
        foreach (
            var (trial, u) in trials.ByDistance(chart).TakeWhile(_ => kept.Count < 1.3 * Survey.Window(chart.Dimension))
        )
        {
            double distance = u.Norm();
            if (distance > 0 && (distance < nearest || kept.Exists(other => other.Distance(u) < 0.1 * distance)))
                continue;
            kept.Add(u);
            yield return trial;
        }
    }
}
