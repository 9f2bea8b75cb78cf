namespace SurrogateMads;

/// <summary>The mean and the spread of values, without overflow, and exact under scaling by a power of two.</summary>
internal static class Standardization
{
    public static double Mean(double[] values) => values[0] + values.Sum(value => (value - values[0]) / values.Length);

    /// <summary>The standard deviation. For a constant, its magnitude; for zeros, 1. So it can always divide.</summary>
    public static double Spread(double[] values)
    {
        double mean = Mean(values), largest = values.Max(value => Math.Abs(value - mean));
        return largest > 0 ? largest * Math.Sqrt(values.Average(value => Math.Pow((value - mean) / largest, 2)))
            : mean != 0 ? Math.Abs(mean)
            : 1;
    }
}
