namespace SurrogateMads;

/// <summary>How a quadratic was determined: the five cases of Audet and Côté-Massicotte (2019), section 3.1.</summary>
public enum QuadraticCase
{
    /// <summary>Case I: as many points as coefficients, and poised.</summary>
    Interpolation,

    /// <summary>Case II: more points than coefficients, and poised. The fit is by least squares.</summary>
    Regression,

    /// <summary>
    /// Case III: fewer points than coefficients, and poised. It interpolates with the least curvature.
    /// </summary>
    MinimumFrobeniusNorm,

    /// <summary>Case IV: not poised. Of the least-squares fits, it has the least norm.</summary>
    NotPoised,

    /// <summary>Case V: too few points for any curvature. It is the linear fit of least norm.</summary>
    Linear,
}

/// <summary>
/// A quadratic for each output, by interpolation, regression or minimum Frobenius norm, as the points allow.
/// </summary>
/// <remarks>
/// Norms are measured with each input scaled to [-1, 1] and each output centred, so the fit depends on no unit.
/// The outputs share one factorisation.
/// </remarks>
public sealed record QuadraticModel : IModel
{
    string IModel.Name => "quadratic";

    /// <inheritdoc/>
    public IPredictor Fit(Samples samples) => new QuadraticFit(samples);
}

/// <summary>A fitted <see cref="QuadraticModel"/>. Immutable, and safe to share between threads.</summary>
public sealed class QuadraticFit : IPredictor
{
    private readonly InputScaling box;
    private readonly Quadratic[] outputs;

    /// <summary>Fits every output. Any samples give a model; <see cref="Case"/> says of which kind.</summary>
    public QuadraticFit(Samples samples)
    {
        box = InputScaling.UnitBox(samples.X);
        (Case, var solve) = Factor(box.Map(samples.X));
        outputs = Array.ConvertAll(
            samples.Y.Transposed(),
            values =>
            {
                double mean = values.Sum(value => value / values.Length);
                Quadratic centred = solve(Array.ConvertAll(values, value => value - mean));
                return centred with { Constant = centred.Constant + mean };
            }
        );
    }

    /// <summary>Which case applied.</summary>
    public QuadraticCase Case { get; }

    /// <inheritdoc/>
    public Prediction Predict(Point x) => new(Point.Own(Values(x.Span)));

    /// <summary>The gradient of one output's model.</summary>
    /// <exception cref="ArgumentException">The point has the wrong number of coordinates.</exception>
    public Point Gradient(Point x, int output = 0) => Point.Own(Gradients(x.Span)[output]);

    /// <summary>Each output's value.</summary>
    public double[] Values(ReadOnlySpan<double> x)
    {
        double[] mapped = box.Map(x);
        return Array.ConvertAll(outputs, quadratic => quadratic.At(mapped));
    }

    /// <summary>Each output's gradient.</summary>
    public double[][] Gradients(ReadOnlySpan<double> x)
    {
        double[] mapped = box.Map(x);
        return Array.ConvertAll(
            outputs,
            quadratic =>
            {
                double[] gradient = quadratic.GradientAt(mapped);
                return Vec.Of(gradient.Length, i => gradient[i] * box.Factors[i]);
            }
        );
    }

    private static (QuadraticCase, Func<double[], Quadratic>) Factor(double[][] points)
    {
        long surplus = points.Length - Quadratic.Terms(points[0].Length);
        if (points.Length <= points[0].Length + 1)
            return (QuadraticCase.Linear, QuadraticSystems.LeastNorm(points, isCurved: false));
        if (surplus < 0 && QuadraticSystems.MinimumFrobeniusNorm(points) is { } leastCurved)
            return (QuadraticCase.MinimumFrobeniusNorm, leastCurved);
        if (QuadraticSystems.Regression(points) is { } regression)
            return (surplus == 0 ? QuadraticCase.Interpolation : QuadraticCase.Regression, regression);
        return (QuadraticCase.NotPoised, QuadraticSystems.LeastNorm(points, isCurved: true));
    }
}
