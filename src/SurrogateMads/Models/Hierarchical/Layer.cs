namespace SurrogateMads;

/// <summary>
/// One cluster's term α k(x, Z) K(Z, Z)⁻¹ k(Z, y) of the kernel. With K = LLᵀ it is α φ(x)·φ(y) for φ = L⁻¹k(Z, x), and
/// so positive semi-definite.
/// </summary>
/// <param name="Centres">The cluster Z.</param>
/// <param name="Length">The length scale of k.</param>
/// <param name="Factor">L.</param>
/// <param name="Amplitude">α.</param>
internal sealed record Layer(double[][] Centres, double Length, Cholesky Factor, double Amplitude)
{
    /// <summary>Each feature's value at every sample so far.</summary>
    public double[][] AtSamples { get; init; } = [];

    public static Layer Of(double[][] centres, double length) =>
        new(centres, length, GaussianKernel.Factored(centres, nugget: 1e-9, length).Factor, 0);

    /// <summary>φ(x); null where it is too small to count, which is almost everywhere.</summary>
    public double[]? Features(double[] x) =>
        Centres.All(z => z.Distance(x) > 9 * Length)
            ? null
            : Factor.Whiten(GaussianKernel.Correlations(Centres, x, Length));

    /// <summary>The layer with its features at more samples.</summary>
    public Layer Extended(double[][] points)
    {
        double[][] added = Array.ConvertAll(points, x => Features(x) ?? new double[Centres.Length]).Transposed();
        return this with
        {
            AtSamples = Vec.Rows(Centres.Length, k => [.. AtSamples.ElementAtOrDefault(k) ?? [], .. added[k]]),
        };
    }
}
