using MathNet.Numerics.LinearAlgebra;

namespace SurrogateMads.Tests;

/// <summary>Slow, plain versions of what the library computes, written on MathNet.</summary>
public static class Oracles
{
    public static Matrix<double> Rows(IEnumerable<IEnumerable<double>> rows) => Matrix<double>.Build.DenseOfRows(rows);

    public static Vector<double> Column(IEnumerable<double> values) => Vector<double>.Build.DenseOfEnumerable(values);

    public static IEnumerable<int[]> Subsets(int count, int size, int from = 0) =>
        size == 0
            ?
            [
                [],
            ]
            : Enumerable
                .Range(from, Math.Max(0, count - from))
                .SelectMany(first => Subsets(count, size - 1, first + 1).Select(int[] (rest) => [first, .. rest]));

    /// <summary>
    /// Vectors span positively when they have full rank and minus their sum is in their cone. By Carathéodory's theorem
    /// it is then in the cone of n of them.
    /// </summary>
    public static bool SpanPositively(double[][] vectors)
    {
        int n = vectors[0].Length;
        Vector<double> target = -Rows(vectors).ColumnSums();
        return Subsets(vectors.Length, n)
            .Select(subset => Rows(subset.Select(k => vectors[k])).Transpose())
            .Any(basis => Math.Abs(basis.Determinant()) > 1e-9 && basis.Solve(target).All(weight => weight >= -1e-9));
    }
}
