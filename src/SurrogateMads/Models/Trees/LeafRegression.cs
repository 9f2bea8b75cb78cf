using MathNet.Numerics;

namespace SurrogateMads;

/// <summary>
/// A sample in a tree, with the products of (1, x, y), which add up to a leaf's sufficient statistics.
/// </summary>
internal sealed class TreeSample
{
    public TreeSample(double[] x, double y, LeafKind kind)
    {
        double[] row = kind == LeafKind.Linear ? [1, .. x, y] : [1, y];
        (X, Products) = (x, [.. row.SelectMany(entry => row.Times(entry))]);
    }

    public double[] X { get; }

    public double[] Products { get; }
}

/// <summary>A leaf's regression under the reference prior 1/σ², from its sufficient statistics. Immutable.</summary>
/// <remarks>
/// One Cholesky factor of the products of (1, x, y) holds all of it: the determinant of the design, the fitted
/// coefficients, and in its last pivot the residual sum of squares.
/// </remarks>
internal sealed class LeafRegression
{
    /// <summary>A Student-t needs this many degrees of freedom to have a variance.</summary>
    public const int LeastFreedom = 3;

    /// <summary>Keeps an exact fit, or a flat design, from an infinite likelihood.</summary>
    private const double Floor = 1e-11;

    private readonly Cholesky factor;
    private readonly double residual,
        freedom;

    public LeafRegression(double[] products)
    {
        (Products, int width) = (products, (int)Math.Sqrt(products.Length));

        // Only a root can be too small for a plane; it then regresses on the constant alone.
        int size = Count >= LeastCount ? width : 2;
        factor = Cholesky.Of(
            size,
            (i, j) =>
                products[Index(i) * width + Index(j)]
                + (i == j ? Floor * (Count + products[Index(i) * (width + 1)]) : 0)
        )!;
        (residual, freedom) = (factor.LastPivot * factor.LastPivot, Math.Max(Count - (size - 1), LeastFreedom));
        LogLikelihood =
            SpecialFunctions.GammaLn(freedom / 2)
            - freedom / 2 * Math.Log(Math.PI * residual)
            - (factor.LogDeterminant - Math.Log(residual)) / 2;

        int Index(int i) => i == size - 1 ? width - 1 : i;
    }

    public double[] Products { get; }

    /// <summary>The marginal likelihood of the leaf's outputs.</summary>
    public double LogLikelihood { get; }

    /// <summary>The fewest samples that a leaf may hold.</summary>
    public int LeastCount => (int)Math.Sqrt(Products.Length) - 1 + LeastFreedom;

    private int Count => (int)Products[0];

    public static LeafRegression Of(IEnumerable<TreeSample> samples)
    {
        double[]? sum = null;
        foreach (TreeSample sample in samples)
            (sum ??= new double[sample.Products.Length]).AddScaled(sample.Products, 1);
        return new(sum!);
    }

    /// <summary>The Student-t of a new observation at x.</summary>
    public (double Mean, double Scale, double Freedom) Predict(double[] x)
    {
        // With y = 0 in the row, the last whitened entry is minus the fitted value over the last pivot.
        double[] white = factor.Whiten([1, .. x.AsSpan(0, factor.Size - 2), 0]);
        double mean = -white[^1] * factor.LastPivot;
        white[^1] = 0;
        return (mean, Math.Sqrt((1 + white.Dot(white)) * residual / freedom), freedom);
    }
}
