namespace SurrogateMads;

/// <summary>
/// The affine map that gives one output's samples mean 0 and variance 1, which frees a model from its units.
/// </summary>
internal readonly record struct OutputScaling(double Mean, double Spread)
{
    public static OutputScaling Of(double[] values) =>
        new(Standardization.Mean(values), Standardization.Spread(values));

    public double Map(double value) => Standardization.HalfGap(value, Mean) / Spread * 2;

    public double[] Map(double[] values) => Array.ConvertAll(values, Map);

    public double Unmap(double standard) => Mean + Spread * standard;
}
