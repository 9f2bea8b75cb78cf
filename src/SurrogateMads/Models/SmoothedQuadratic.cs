namespace SurrogateMads;

/// <summary>
/// Quadratics of least curvature around the origin that trust a sample less the farther it is, and allow for noise.
/// </summary>
/// <remarks>
/// A sample at distance r may miss by a variance of Remainder·r⁶ + nugget, relative to the prior on curvature: the
/// Taylor remainder, and noise. So badly placed samples cannot make the model wild, as they do an interpolant. Each
/// output takes the nugget with the greatest restricted likelihood, and outputs with the same one share a
/// factorisation.
/// </remarks>
internal sealed class SmoothedQuadratic
{
    private const double Remainder = 1e-3;

    private readonly Quadratic[] outputs;

    /// <summary>Fits samples that lie within a few units of the origin, the first of them on it.</summary>
    public SmoothedQuadratic(Samples samples)
    {
        double[][] points = samples.X,
            gram = Quadratic.CurvatureGram(points);
        var weightings = Array.ConvertAll([1e-8, 1e-3, 1e-1, 10], nugget => new Weighting(points, gram, nugget));
        outputs = Array.ConvertAll(
            samples.Y.Transposed(),
            values =>
            {
                double[] changes = Array.ConvertAll(values, value => value - values[0]);

                // The model passes through the first sample, against which every step is judged.
                return weightings.MinBy(weighting => weighting.Misfit(changes))!.Fit(changes) with
                {
                    Constant = values[0],
                };
            }
        );
    }

    public double[] Values(double[] x) => Array.ConvertAll(outputs, quadratic => quadratic.At(x));

    public double[][] Gradients(double[] x) => Array.ConvertAll(outputs, quadratic => quadratic.GradientAt(x));

    /// <summary>
    /// Generalised least squares for the linear terms, with curvature, remainder and noise as the covariance.
    /// </summary>
    private sealed class Weighting
    {
        private readonly double[][] points;
        private readonly Cholesky covariance;
        private readonly Orthogonalization linear = new();
        private readonly List<int> terms = [];
        private readonly double logDeterminant;

        public Weighting(double[][] points, double[][] gram, double nugget)
        {
            this.points = points;
            double[] variances = Vec.Of(
                points.Length,
                k => nugget + Remainder * Math.Pow(points[k].Dot(points[k]), 3) + 1e-10 * gram[k][k]
            );
            covariance = Cholesky.Of(points.Length, (i, j) => gram[i][j] + (i == j ? variances[i] : 0))!;
            logDeterminant = covariance.LogDeterminant;
            foreach (var (term, column) in points.Transposed().Prepend(Vec.Filled(points.Length, 1)).Index())
            {
                double[] whitened = covariance.Whiten(column);
                if (!linear.TryAdd(whitened, 1e-6 * whitened.Norm()))
                    continue;
                terms.Add(term);
                logDeterminant += 2 * Math.Log(linear.Basis[^1].Dot(whitened));
            }
        }

        /// <summary>Minus twice the restricted log-likelihood, with the scale profiled out.</summary>
        public double Misfit(double[] values) =>
            points.Length - linear.Rank is > 2 and var freedom
                ? 2 * freedom * Math.Log(linear.Split(covariance.Whiten(values)).Outside.Norm() / values.Norm())
                    + logDeterminant
                : 0;

        public Quadratic Fit(double[] values)
        {
            var (residual, coordinates) = linear.Split(covariance.Whiten(values));
            var coefficients = new double[points[0].Length + 1];
            foreach (var (term, weight) in terms.Zip(linear.Weights(coordinates)))
                coefficients[term] = weight;
            return Quadratic.FromPoints(coefficients, points, covariance.Unwhiten(residual));
        }
    }
}
