using BenchmarkDotNet.Attributes;
using MathNet.Numerics.LinearAlgebra;

namespace SurrogateMads.Benchmarks;

/// <summary>Our factorisations beside MathNet's, which is why we keep our own.</summary>
public class Kernels
{
    private double[][] rows = [],
        gram = [];
    private Metric metric = Metric.Diagonal([1]);

    [Params(100)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Draw()
    {
        var random = new RandomSource(1);
        rows = Vec.Rows(Size, _ => random.Direction(2 * Size));
        gram = Array.ConvertAll(rows, rows.Apply);
        metric = Metric.Diagonal(Vec.Filled(Size, 1));
    }

    [Benchmark]
    public object? OurCholesky() => Cholesky.Of(Size, (i, j) => gram[i][j]);

    [Benchmark]
    public object MathNetCholesky() => Matrix<double>.Build.DenseOfRowArrays(gram).Cholesky();

    [Benchmark]
    public object? OurQr() => Orthogonalization.Of(rows, 0);

    [Benchmark]
    public object MathNetQr() => Matrix<double>.Build.DenseOfColumnArrays(rows).QR();

    [Benchmark]
    public object BfgsUpdate() => metric.Updated(gram[0], gram[0].Times(2));
}
