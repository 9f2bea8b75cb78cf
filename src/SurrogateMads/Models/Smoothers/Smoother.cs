namespace SurrogateMads;

/// <summary>
/// A fit that is linear in the outputs: each prediction is a point's features times that output's coefficients.
/// </summary>
/// <param name="Features">The features of a scaled point.</param>
/// <param name="Coefficients">One row for each output.</param>
/// <param name="LeftOut">For each output, the prediction at each sample from all the others.</param>
internal sealed record Smoother(Func<double[], double[]> Features, double[][] Coefficients, double[][] LeftOut)
{
    /// <summary>
    /// Fits on standardised inputs. The recipe first fixes its shapes and centres from the points, then fits.
    /// </summary>
    public static IPredictor Fit(Samples samples, Func<double[][], Func<Samples, Smoother>> recipe)
    {
        var scaling = InputScaling.Standard(samples.X);
        var scaled = new Samples(scaling.Map(samples.X), samples.Y);
        return new Fitted(scaling, recipe(scaled.X)(scaled));
    }

    /// <summary>
    /// Least squares with a ridge on each feature. By Sherman and Morrison, leaving sample k out divides its residual
    /// by 1 - hₖ, where hₖ is its leverage.
    /// </summary>
    public static Smoother LeastSquares(Samples samples, Func<double[], double[]> features, Func<int, double> ridge)
    {
        // A trace of ridge gives dependent features the solution of least norm.
        double[][] columns = Array.ConvertAll(samples.X, x => features(x)).Transposed();
        int count = columns.Length;
        var span = Orthogonalization.Of(
            columns.Select(
                double[] (column, t) => [.. column, .. Vec.Unit(count, t, Math.Sqrt(Math.Max(ridge(t), 1e-11)))]
            ),
            0
        )!;
        double[] leverages = Vec.Of(samples.Count, k => span.Basis.Sum(q => q[k] * q[k]));

        double[][] outputs = samples.Y.Transposed();
        var fits = Array.ConvertAll(outputs, y => span.Split([.. y, .. new double[count]]));
        return new(
            features,
            Array.ConvertAll(fits, fit => span.Weights(fit.Coordinates)),
            Vec.Rows(
                outputs.Length,
                j => Vec.Of(samples.Count, k => outputs[j][k] - fits[j].Outside[k] / Math.Max(1 - leverages[k], 1e-15))
            )
        );
    }

    /// <summary>
    /// A weighted mean of the samples, with weights that sum to 1 and depend on the squared distances to them.
    /// </summary>
    public static Smoother Averaging(Samples samples, Func<double[], double[]> weights)
    {
        double[][] outputs = samples.Y.Transposed();
        double[][] leftOut = Vec.Rows(
            samples.Count,
            k =>
            {
                double[] squares = Spreading.SquaredDistances(samples.X, samples.X[k]);
                squares[k] = samples.Count > 1 ? double.PositiveInfinity : 0;
                return outputs.Apply(weights(squares));
            }
        );
        return new(x => weights(Spreading.SquaredDistances(samples.X, x)), outputs, leftOut.Transposed());
    }

    public double[] At(double[] scaled) => Coefficients.Apply(Features(scaled));

    private sealed class Fitted(InputScaling scaling, Smoother smoother) : ICrossValidated
    {
        public double[][] LeftOut => smoother.LeftOut;

        public Prediction Predict(Point x) => new(Point.Own(smoother.At(scaling.Map(x.Span))));
    }
}
