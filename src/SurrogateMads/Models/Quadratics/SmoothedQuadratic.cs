namespace SurrogateMads.Toolkit;

/// <summary>
/// Quadratics of least curvature around the origin that trust a sample less the farther it is, and allow for noise.
/// </summary>
/// <remarks>
/// A sample at distance r may miss by a variance of Remainder·r⁶ + nugget, relative to the prior on curvature: the
/// Taylor remainder, and noise. So badly placed samples cannot make the model wild, as they do an interpolant. Each
/// output takes the nugget with the greatest restricted likelihood, and outputs with the same one share a
/// factorisation.
/// </remarks>
public sealed class SmoothedQuadratic : IPredictor
{
    private const double Remainder = 1e-3;

    private readonly Quadratic[] outputs;

    /// <summary>Fits samples that lie within a few units of the origin, the first of them on it.</summary>
    public SmoothedQuadratic(Samples samples)
    {
        double[][] points = samples.X,
            gram = Quadratic.CurvatureGram(points);
        var covariances = Array.ConvertAll([1e-8, 1e-3, 1e-1, 10], nugget => new Covariance(points, gram, nugget));
        outputs = Array.ConvertAll(
            samples.Y.Transposed(),
            values =>
            {
                double[] changes = Array.ConvertAll(values, value => value - values[0]);

                // The model passes through the first sample, against which every step is judged.
                return covariances.MinBy(covariance => covariance.Misfit(changes))!.Fit(changes) with
                {
                    Constant = values[0],
                };
            }
        );
    }

    /// <summary>The model whose fits these are.</summary>
    public static IModel Model { get; } = new Fitter();

    /// <inheritdoc/>
    public Prediction Predict(Point x) => new(Point.Own(Values(x.ToArray())));

    /// <summary>Each output's value.</summary>
    public double[] Values(double[] x) => Array.ConvertAll(outputs, quadratic => quadratic.At(x));

    /// <summary>Each output's gradient.</summary>
    public double[][] Gradients(double[] x) => Array.ConvertAll(outputs, quadratic => quadratic.GradientAt(x));

    private sealed record Fitter() : IModel
    {
        public string Name => "smoothed-quadratic";

        public IPredictor Fit(Samples samples) => new SmoothedQuadratic(samples);
    }

    /// <summary>
    /// Generalised least squares for the linear terms, with curvature, remainder and noise as the covariance.
    /// </summary>
    private sealed class Covariance
    {
        private readonly double[][] points;
        private readonly Cholesky factor;
        private readonly Orthogonalization linear = new();
        private readonly List<int> terms = [];
        private readonly double logDeterminant;

        public Covariance(double[][] points, double[][] gram, double nugget)
        {
            this.points = points;
            double[] variances = Vec.Of(
                points.Length,
                k => nugget + Remainder * Math.Pow(points[k].Dot(points[k]), 3) + 1e-10 * gram[k][k]
            );
            factor = Cholesky.Of(points.Length, (i, j) => gram[i][j] + (i == j ? variances[i] : 0))!;
            logDeterminant = factor.LogDeterminant;
            foreach (var (term, column) in points.Transposed().Prepend(Vec.Filled(points.Length, 1)).Index())
            {
                double[] whitened = factor.Whiten(column);
                if (!linear.TryAdd(whitened, 1e-6 * whitened.Norm()))
                    continue;
                terms.Add(term);
                logDeterminant += 2 * Math.Log(linear.Basis[^1].Dot(whitened));
            }
        }

        /// <summary>Minus twice the restricted log-likelihood, with the scale profiled out.</summary>
        public double Misfit(double[] values) =>
            points.Length - linear.Rank is > 2 and var freedom
                ? 2 * freedom * Math.Log(linear.Split(factor.Whiten(values)).Outside.Norm() / values.Norm())
                    + logDeterminant
                : 0;

        public Quadratic Fit(double[] values)
        {
            var (residual, coordinates) = linear.Split(factor.Whiten(values));
            double[] coefficients = linear.Weights(coordinates).Scattered(terms, points[0].Length + 1);
            return Quadratic.FromPoints(coefficients, points, factor.Unwhiten(residual));
        }
    }
}
