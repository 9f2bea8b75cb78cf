namespace SurrogateMads;

/// <summary>
/// The saddle-point system [K L; Lᵀ 0][λ; β] = [y; 0] of an interpolant with a kernel K and a linear tail L.
/// With P the projection off L's columns, it is nonsingular exactly when PKP + (I - P) is positive definite, so one
/// Cholesky factor solves it for every output.
/// </summary>
internal sealed class KernelSystem
{
    private readonly double[][] gram;
    private readonly Orthogonalization tail;
    private readonly Cholesky factor;

    private KernelSystem(double[][] gram, Orthogonalization tail, Cholesky factor) =>
        (this.gram, this.tail, this.factor) = (gram, tail, factor);

    /// <summary>
    /// Null if it is singular. The tolerance and the ridge are relative to the kernel's largest entry.
    /// </summary>
    public static KernelSystem? Of(double[][] gram, Orthogonalization tail, double tolerance, double ridge = 0)
    {
        double size = gram.Max(Vec.MaxNorm) is > 0 and var largest ? largest : 1;
        double[][] projected = Project(Project(gram).Transposed());
        foreach (double[] column in tail.Basis)
            for (int i = 0; i < gram.Length; i++)
                projected[i].AddScaled(column, size * column[i]);
        return
            Cholesky.Of(gram.Length, (i, j) => projected[i][j] + (i == j ? ridge * size : 0), tolerance * size)
                is { } factor
            ? new(gram, tail, factor)
            : null;

        double[][] Project(double[][] rows) => Array.ConvertAll(rows, row => tail.Split(row).Outside);
    }

    /// <summary>The kernel's weights λ.</summary>
    public double[] Weights(double[] values) => tail.Split(factor.Solve(tail.Split(values).Outside)).Outside;

    /// <summary>The tail's coefficients β that go with these weights.</summary>
    public double[] Tail(double[] values, double[] weights) => tail.LeastSquares(values.Minus(gram.Apply(weights)));
}
