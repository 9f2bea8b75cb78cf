namespace SurrogateMads;

/// <summary>The function of distance in a <see cref="RadialBasisModel"/>.</summary>
public enum RadialKernel
{
    /// <summary>exp(-r²).</summary>
    Gaussian,

    /// <summary>r, the polyharmonic kernel of degree 1.</summary>
    Linear,

    /// <summary>r² log r, the polyharmonic kernel of degree 2.</summary>
    ThinPlate,
}

/// <summary>
/// An incomplete radial basis with a linear tail, by least squares. Its centres are half of the samples, and at most
/// ten for each variable, chosen far apart.
/// </summary>
public sealed record RadialBasisModel : IModel
{
    string IModel.Name => "radial-basis";

    private const double Ridge = 1e-6;

    /// <summary>A basis of this kernel in r = shape d, where d is in units of the samples' mean distance.</summary>
    /// <exception cref="ArgumentException">The shape is not positive and finite.</exception>
    public RadialBasisModel(RadialKernel kernel, double shape = 1) =>
        (Kernel, Shape) = (kernel, KernelSmoothingModel.CheckedShape(shape));

    /// <summary>The function of distance.</summary>
    public RadialKernel Kernel { get; }

    /// <summary>The inverse of the kernel's width.</summary>
    public double Shape { get; }

    /// <inheritdoc/>
    public IPredictor Fit(Samples samples) => Smoother.Fit(samples, Recipe);

    internal Func<Samples, Smoother> Recipe(double[][] points)
    {
        int n = points[0].Length;
        double[][] centres =
        [
            .. Spreading.FarthestFirst(points).Take(Math.Min(points.Length / 2, 10 * n)).Select(k => points[k]),
        ];
        double rate = Math.Pow(Shape / Spreading.MeanDistance(points), 2);
        return samples =>
            Smoother.LeastSquares(
                samples,
                x => [1, .. x, .. Basis(Spreading.SquaredDistances(centres, x).Times(rate))],
                term => term <= n ? 0 : Ridge
            );
    }

    private double[] Basis(double[] squares) =>
        Kernel switch
        {
            RadialKernel.Gaussian => squares.Times(-1).Exp(),
            RadialKernel.Linear => Array.ConvertAll(squares, Math.Sqrt),
            _ => Array.ConvertAll(squares, square => square > 0 ? square * Math.Log(square) / 2 : 0),
        };
}
