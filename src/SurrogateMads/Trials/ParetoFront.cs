namespace SurrogateMads;

/// <summary>The front as users see it.</summary>
internal static class ParetoFront
{
    /// <summary>Points this close, in units of the front's span, are twins.</summary>
    private const double Twin = 0.01;

    /// <summary>The best in each objective, and then always the point that is farthest from those taken.</summary>
    public static ImmutableArray<Trial> Thinned(ImmutableArray<Trial> front, int count)
    {
        if (front.IsEmpty)
            return front;
        double[] extent = Pareto.Span(front).Extent;
        double[][] places = Vec.Rows(front.Length, k =>
            Vec.Of(extent.Length, i => extent[i] > 0 ? front[k].Objectives[i] / extent[i] : 0)
        );
        int[] ends = [.. places.Transposed().Select(values => Array.IndexOf(values, values.Min()))];
        return [.. Spreading.FarthestAfter(ends, places, Twin).Take(count).Order().Select(k => front[k])];
    }

    /// <summary>
    /// The undominated trials in order. Objectives that agree leave a cluster whose trade-offs are rounding, less than
    /// a millionth of how much each has varied; it is given as one point.
    /// </summary>
    public static ImmutableArray<Trial> Of(ImmutableList<Trial> undominated, History history)
    {
        if (undominated.Count < 2)
            return [.. undominated];
        double[] extent = Pareto.Span(undominated).Extent;
        double[] varied = Pareto
            .Span(
                history.Take(200)
                    .Where(trial => trial.Values is not null && trial.Objectives.All(f => Math.Abs(f) < 1e19))
                    .Concat(undominated)
            )
            .Extent;
        var ordered = undominated.OrderBy(trial => trial.Objective);
        return extent.Zip(varied).All(pair => pair.First <= 1e-6 * pair.Second) ? [ordered.First()] : [.. ordered];
    }
}
