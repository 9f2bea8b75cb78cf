using System.Numerics.Tensors;

namespace SurrogateMads;

/// <summary>
/// A kernel factored on a cloud, which serves any outputs. Each has an unknown constant mean, and a variance that is
/// profiled out of the restricted likelihood.
/// </summary>
internal sealed class GaussianProcess
{
    private readonly Cholesky factor;

    /// <summary>L⁻¹ 1 as a unit vector, and its length.</summary>
    private readonly double[] ones;
    private readonly double onesLength,
        halfLogDeterminant;

    private GaussianProcess(PointCloud cloud, KernelWeights weights, Cholesky factor)
    {
        (Cloud, Weights, this.factor) = (cloud, weights, factor);
        double[] whitened = factor.Whiten(Vec.Filled(cloud.Count, 1));
        onesLength = whitened.Norm();
        (ones, halfLogDeterminant) = (whitened.Times(1 / onesLength), factor.LogDeterminant / 2 + Math.Log(onesLength));
    }

    public PointCloud Cloud { get; }

    public KernelWeights Weights { get; }

    private int Freedom => Math.Max(1, Cloud.Count - 1);

    /// <summary>With a larger nugget if the matrix needs one.</summary>
    public static GaussianProcess Of(PointCloud cloud, KernelWeights weights)
    {
        for (; double.IsFinite(weights.Nugget); weights = weights with { Nugget = 100 * weights.Nugget })
            if (cloud.Factor(weights) is { } factor)
                return new(cloud, weights, factor);
        throw new ArgumentException("The samples are too far apart for any kernel.");
    }

    /// <summary>Minus the log-likelihood, up to a constant.</summary>
    public double Misfit(double[] values) => Freedom * Math.Log(Residual(values).Length) + halfLogDeterminant;

    /// <summary>The posterior mean is Mean + Coefficients·k, and the prior's deviation is Scale.</summary>
    public (double Mean, double[] Coefficients, double Scale) Solve(double[] values)
    {
        var (mean, residual, length) = Residual(values);
        return (mean, factor.Unwhiten(residual), length / Math.Sqrt(Freedom));
    }

    /// <summary>The posterior deviation at a point as a multiple of the prior's, and a way to its gradient.</summary>
    public (double Deviation, Func<double[]> Gradient) Doubt(double[] v, KernelSection section)
    {
        double[] whitened = factor.Whiten(section.Values);
        (double square, double lack) = (v.Dot(v), 1 / onesLength - ones.Dot(whitened));
        double prior = Weights.Variance(square),
            deviation = Math.Sqrt(Math.Max(prior - whitened.Dot(whitened) + lack * lack, 1e-15 * prior));
        return (deviation, () =>
            v.Times(Weights.Linear + 2 * Weights.Square * square)
                .Minus(section.Gradient(factor.Unwhiten(whitened.Plus(ones, lack))))
                .Times(1 / deviation)
        );
    }

    /// <summary>
    /// The gradient of these outputs' mean log-likelihood: by the logarithms of the three weights, and by the symmetric
    /// S under which each point becomes (I + S)v. It is Σ W∘dK, where 2W = ααᵀ/σ² - K⁻¹ less the constant's part.
    /// </summary>
    public (double[] ByWeights, double[][] ByMetric) Gradient(double[][] outputs)
    {
        (int m, int n) = (Cloud.Count, Cloud.Axes.Length);
        double[][] terms =
        [
            factor.Unwhiten(ones),
            .. outputs.Select(Solve).Select(fit => fit.Coefficients.Times(1 / (fit.Scale * Math.Sqrt(outputs.Length)))),
        ];
        double[][] inverse = factor.LowerInverse(),
            pulled = Vec.Rows(n, _ => Lanes.Padded(m));
        double[] dots = Lanes.Padded(m),
            values = Lanes.Padded(m),
            slopes = Lanes.Padded(m),
            diagonal = Lanes.Padded(m),
            byWeights = new double[3];
        for (int a = 0; a < m; a++)
        {
            // Row a of 2W, which counts each pair off the diagonal once, and so half of the diagonal's entry.
            Span<double> w = inverse[a].AsSpan(0, a + 1);
            TensorPrimitives.Negate(w, w);
            foreach (double[] term in terms)
                TensorPrimitives.MultiplyAdd(term.AsSpan(0, a + 1), term[a], w, w);
            w[a] /= 2;
            byWeights[2] += Weights.Nugget * w[a];
            Cloud.Row(Cloud.Points[a], Weights, 0, a + 1, dots, values, slopes);
            (double linear, double square, double total) = (0, 0, 0);
            for (int b = 0; b <= a; b++)
            {
                (double pull, double product) = (w[b] * slopes[b], w[b] * dots[b]);
                (linear, square, total) = (linear + product, square + product * dots[b], total + pull);
                diagonal[b] += pull;
                w[b] = Weights.Linear * w[b] + 2 * Weights.Square * product - 2 * pull;
            }

            diagonal[a] += total;
            byWeights[0] += Weights.Linear * linear;
            byWeights[1] += Weights.Square * square;
            for (int i = 0; i < n; i++)
                pulled[i][a] = TensorPrimitives.Dot<double>(w, Cloud.Axes[i].AsSpan(0, a + 1));
        }

        for (int i = 0; i < n; i++)
            TensorPrimitives.MultiplyAdd<double>(Cloud.Axes[i], diagonal, pulled[i], pulled[i]);
        double[][] half = Array.ConvertAll(pulled, Cloud.Axes.Apply);
        return (byWeights, Vec.Rows(n, i => half[i].Plus(half.Column(i))));
    }

    private (double Mean, double[] Residual, double Length) Residual(double[] values)
    {
        double[] whitened = factor.Whiten(values);
        double share = ones.Dot(whitened);
        whitened.AddScaled(ones, -share);
        return (share / onesLength, whitened, Math.Max(whitened.Norm(), 1e-100));
    }
}
