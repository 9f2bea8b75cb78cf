using System.Numerics.Tensors;
using static System.FormattableString;

namespace SurrogateMads;

/// <summary>
/// The mean of the samples, weighted by exp(-(shape d)²), where d is in units of their mean distance.
/// </summary>
public sealed record KernelSmoothingModel : IModel
{
    string IModel.Name => "kernel-smoothing";

    /// <summary>Smoothing with this shape: a larger one is more local.</summary>
    /// <exception cref="ArgumentException">It is not positive and finite.</exception>
    public KernelSmoothingModel(double shape) => Shape = CheckedShape(shape);

    /// <summary>The inverse of the kernel's width.</summary>
    public double Shape { get; }

    /// <inheritdoc/>
    public IPredictor Fit(Samples samples) => Smoother.Fit(samples, Recipe);

    internal static double CheckedShape(double shape) =>
        shape is > 0 and < double.PositiveInfinity
            ? shape
            : throw new ArgumentException(Invariant($"A kernel's shape must be positive and finite, not {shape}."));

    internal Func<Samples, Smoother> Recipe(double[][] points)
    {
        double rate = Math.Pow(Shape / Spreading.MeanDistance(points), 2);
        return samples =>
            Smoother.Averaging(
                samples,
                squares =>
                {
                    // Measuring from the nearest sample keeps the weights from all underflowing.
                    TensorPrimitives.Subtract(squares, TensorPrimitives.Min<double>(squares), squares);
                    double[] weights = squares.Times(-rate).Exp();
                    return weights.Times(1 / TensorPrimitives.Sum<double>(weights));
                }
            );
    }
}

/// <summary>The outputs of the nearest sample, in standardised inputs.</summary>
public sealed record ClosestNeighbourModel : IModel
{
    string IModel.Name => "closest-neighbour";

    /// <inheritdoc/>
    public IPredictor Fit(Samples samples) => Smoother.Fit(samples, _ => Nearest);

    internal static Smoother Nearest(Samples samples) =>
        Smoother.Averaging(samples, squares => Vec.Unit(squares.Length, TensorPrimitives.IndexOfMin<double>(squares)));
}
