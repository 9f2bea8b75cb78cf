using MathNet.Numerics.Interpolation;
using MathNet.Numerics.LinearAlgebra;

namespace SurrogateMads;

/// <summary>
/// In one variable, the not-a-knot cubic spline: a line through two points, a parabola through three, and exact on any
/// cubic. In more variables, its counterpart the <see cref="RadialInterpolant"/>.
/// </summary>
/// <remarks>Of points that all but coincide, the first is kept.</remarks>
public sealed record SplineInterpolant : IModel
{
    string IModel.Name => "spline";

    /// <inheritdoc/>
    public IPredictor Fit(Samples samples) =>
        samples.Dimension == 1 ? new Fitted(samples) : new RadialInterpolant().Fit(samples);

    private sealed class Fitted : IPredictor
    {
        private readonly InputScaling box;
        private readonly IInterpolation[] outputs;

        public Fitted(Samples samples)
        {
            box = InputScaling.UnitBox(samples.X);
            double[] all = box.Map(samples.X).Column(0);
            int[] kept =
            [
                .. Enumerable
                    .Range(0, all.Length)
                    .Where(k => all.Take(k).All(t => Math.Abs(t - all[k]) > 1e-9))
                    .OrderBy(k => all[k]),
            ];
            double[] knots = Array.ConvertAll(kept, k => all[k]);
            outputs = Array.ConvertAll(
                samples.Y.Transposed(),
                values => Spline(knots, Array.ConvertAll(kept, k => values[k]))
            );
        }

        public Prediction Predict(Point x)
        {
            double t = box.Map(x.Span)[0];
            return new([.. outputs.Select(spline => spline.Interpolate(t))]);
        }

        // MathNet has no not-a-knot ends, so the second derivatives are solved for here, and give it the slopes.
        private static IInterpolation Spline(double[] t, double[] y)
        {
            int n = t.Length;
            if (n < 4)
                return NevillePolynomialInterpolation.InterpolateSorted(t, y);

            double[] h = Vec.Of(n - 1, i => t[i + 1] - t[i]),
                chord = Vec.Of(n - 1, i => (y[i + 1] - y[i]) / h[i]);
            var (system, right) = (Matrix<double>.Build.Dense(n, n), Vector<double>.Build.Dense(n));
            for (int i = 1; i < n - 1; i++)
                (system[i, i - 1], system[i, i], system[i, i + 1], right[i]) = (
                    h[i - 1],
                    2 * (h[i - 1] + h[i]),
                    h[i],
                    6 * (chord[i] - chord[i - 1])
                );
            foreach (var (row, i) in ((int, int)[])[(0, 1), (n - 1, n - 2)])
                (system[row, i - 1], system[row, i], system[row, i + 1]) = (h[i], -(h[i - 1] + h[i]), h[i - 1]);

            Vector<double> bend = system.Solve(right);
            double[] slopes = Vec.Of(
                n,
                i =>
                    i < n - 1
                        ? chord[i] - h[i] * (2 * bend[i] + bend[i + 1]) / 6
                        : chord[i - 1] + h[i - 1] * (bend[i - 1] + 2 * bend[i]) / 6
            );
            return CubicSpline.InterpolateHermiteSorted(t, y, slopes);
        }
    }
}
