namespace SurrogateMads;

/// <summary>Where a global search looks: within the bounds, and where one is missing, near what is known.</summary>
internal static class SearchBox
{
    /// <summary>
    /// The bounds; but where one is missing, or is out of all proportion, this radius around the chart's origin.
    /// </summary>
    public static (double[] Lower, double[] Upper) Around(Chart chart, double radius)
    {
        var (lower, upper) = chart.Box(radius);
        for (int k = 0; k < chart.Dimension; k++)
            if (chart.Upper[k] - chart.Lower[k] < 1e8)
                (lower[k], upper[k]) = (chart.Lower[k], chart.Upper[k]);
        return (lower, upper);
    }
}
