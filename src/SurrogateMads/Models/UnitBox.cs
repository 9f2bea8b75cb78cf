namespace SurrogateMads;

/// <summary>
/// The map of each coordinate's sampled range to [-1, 1], which frees a model from the units of its inputs.
/// </summary>
internal sealed class UnitBox
{
    private readonly double[] middle;

    public UnitBox(double[][] points)
    {
        double[][] columns = points.Transposed();
        middle = Array.ConvertAll(columns, column => column.Min() / 2 + column.Max() / 2);

        // A coordinate that varies by rounding alone is constant, and maps to 0.
        Factors = Vec.Of(
            middle.Length,
            i =>
                columns[i].Max() - middle[i] is var radius
                && radius > 4e-16 * Math.Abs(middle[i])
                && double.IsFinite(1 / radius)
                    ? 1 / radius
                    : 0
        );
    }

    /// <summary>The derivative of each mapped coordinate.</summary>
    public double[] Factors { get; }

    public double[] Map(ReadOnlySpan<double> x)
    {
        if (x.Length != middle.Length)
            throw new ArgumentException($"The model has {middle.Length} inputs, and was given {Point.Of(x)}.");
        var mapped = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
            mapped[i] = (x[i] - middle[i]) * Factors[i];
        return mapped;
    }

    public double[][] Map(double[][] points) => Array.ConvertAll(points, x => Map(x));
}
