using System.Numerics;
using System.Numerics.Tensors;

namespace SurrogateMads;

/// <summary>
/// Points in a metric's coordinates, stored by axis so that a row of a kernel takes vector instructions.
/// </summary>
internal sealed class PointCloud
{
    /// <summary>
    /// A share of each variance that joins the nugget, just above what rounding leaves uncertain in a pivot.
    /// </summary>
    private const double Jitter = 1e-13;

    private readonly double[] squares;

    public PointCloud(double[][] points)
    {
        (Points, squares) = (points, Lanes.Padded(points.Length));
        Axes = Vec.Rows(points[0].Length, _ => Lanes.Padded(points.Length));
        for (int k = 0; k < points.Length; k++)
        {
            squares[k] = points[k].Dot(points[k]);
            for (int i = 0; i < Axes.Length; i++)
                Axes[i][k] = points[k][i];
        }
    }

    public double[][] Points { get; }

    /// <summary>Each coordinate of every point, padded.</summary>
    public double[][] Axes { get; }

    public int Count => Points.Length;

    /// <summary>The median distance from the origin of the points that are not on it; 1 if there is none.</summary>
    public static double ExtentOf(double[][] points)
    {
        double[] lengths = Array.ConvertAll(points, Vec.Norm);
        Array.Sort(lengths);
        return Array.FindIndex(lengths, length => length > 0) is >= 0 and var first
            ? lengths[(first + lengths.Length) / 2]
            : 1;
    }

    /// <summary>
    /// Between a point and those of the blocks from one position up to another: the dot product, the kernel, and the
    /// derivative of its Matérn term by r². The arrays are padded.
    /// </summary>
    public void Row(
        double[] v,
        KernelWeights weights,
        int from,
        int to,
        double[] dots,
        double[] values,
        double[] slopes
    )
    {
        from -= from % Lanes.Block;
        for (int start = from; start < to; start += Lanes.Block)
        {
            dots.AsSpan(start, Lanes.Block).Clear();
            Lanes.Accumulate(dots, start, Axes, v);
        }

        var (square, linear) = (new Vector<double>(v.Dot(v)), new Vector<double>(weights.Linear));
        for (int k = from; k < to; k += Vector<double>.Count)
        {
            var dot = new Vector<double>(dots, k);
            Vector<double> r = Vector.SquareRoot(5 * Vector.Abs(square + new Vector<double>(squares, k) - 2 * dot)),
                decay = Vector.Exp(-r),
                rise = Vector<double>.One + r;
            ((rise + r * r * (1.0 / 3)) * decay + (linear + weights.Square * dot) * dot).CopyTo(values, k);
            (-5.0 / 6 * rise * decay).CopyTo(slopes, k);
        }
    }

    /// <summary>The factor of the kernel's matrix, plus a constant; null if rounding makes it singular.</summary>
    public Cholesky? Factor(KernelWeights weights, double constant = 0)
    {
        (double[] dots, double[] slopes) = (Lanes.Padded(Count), Lanes.Padded(Count));
        return Cholesky.OfColumns(Count, (k, column) =>
        {
            Row(Points[k], weights, k, Count, dots, column, slopes);
            if (constant > 0)
                TensorPrimitives.Add(column, constant, column);
            column[k] += weights.Nugget + Jitter * column[k];
        });
    }
}

/// <summary>A kernel's values between one point and a cloud, and the gradients of their weighted sums.</summary>
internal sealed class KernelSection
{
    private readonly PointCloud cloud;
    private readonly double[] at,
        slopes,
        pulls;

    public KernelSection(PointCloud cloud, KernelWeights weights, double[] v)
    {
        int count = cloud.Count;
        (this.cloud, at, slopes, pulls, double[] values) = (
            cloud,
            v,
            Lanes.Padded(count),
            Lanes.Padded(count),
            Lanes.Padded(count)
        );
        cloud.Row(v, weights, 0, count, pulls, values, slopes);
        Values = values[..count];
        for (int k = 0; k < count; k++)
            pulls[k] = weights.Linear + 2 * weights.Square * pulls[k] - 2 * slopes[k];
    }

    public double[] Values { get; }

    /// <summary>∇ Σ αₖ k(v, vₖ) = 2 (Σ αₖ k′ₖ) v + Σ αₖ pullₖ vₖ.</summary>
    public double[] Gradient(double[] coefficients)
    {
        var weighted = new double[pulls.Length];
        TensorPrimitives.Multiply<double>(coefficients, pulls.AsSpan(0, cloud.Count), weighted);
        return cloud
            .Axes.Apply(weighted)
            .Plus(at, 2 * TensorPrimitives.Dot<double>(coefficients, slopes.AsSpan(0, cloud.Count)));
    }
}
