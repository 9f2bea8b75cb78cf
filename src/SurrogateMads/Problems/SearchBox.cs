namespace SurrogateMads;

/// <summary>Where a global search looks: within the bounds, and where one is missing, near what is known.</summary>
internal static class SearchBox
{
    /// <summary>The bounds, with each missing one set at this distance from the chart's origin.</summary>
    public static (double[] Lower, double[] Upper) Around(Chart chart, double radius)
    {
        var (lower, upper) = chart.Box(radius);
        for (int k = 0; k < chart.Dimension; k++)
            if (chart.Variable(k).IsBounded)
                (lower[k], upper[k]) = (chart.Lower[k], chart.Upper[k]);
        return (lower, upper);
    }
}
