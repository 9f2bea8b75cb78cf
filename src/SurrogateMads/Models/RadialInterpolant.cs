namespace SurrogateMads;

/// <summary>
/// Interpolation by the cubic radial basis function r³ with a linear tail, with each input scaled to [-1, 1].
/// </summary>
/// <remarks>Points that coincide get a small ridge, and so a value between theirs.</remarks>
public sealed record RadialInterpolant : IModel
{
    string IModel.Name => "radial-interpolant";

    /// <inheritdoc/>
    public IPredictor Fit(Samples samples) => new Fitted(samples);

    private sealed class Fitted : IPredictor
    {
        private readonly InputScaling box;
        private readonly double[][] points,
            weights,
            tails;

        public Fitted(Samples samples)
        {
            box = InputScaling.UnitBox(samples.X);
            points = box.Map(samples.X);
            double[][] gram = Array.ConvertAll(points, Kernel);

            // Points on a hyperplane determine only some terms of the tail; the others stay 0.
            var tail = new Orthogonalization();
            double[][] columns = [Vec.Filled(points.Length, 1), .. points.Transposed()];
            List<int> terms = [.. Enumerable.Range(0, columns.Length).Where(k => tail.TryAdd(columns[k], 1e-8))];
            KernelSystem system = KernelSystem.Of(gram, tail, 1e-13) ?? KernelSystem.Of(gram, tail, 0, ridge: 1e-10)!;

            double[][] outputs = samples.Y.Transposed();
            weights = Array.ConvertAll(outputs, system.Weights);
            tails = Vec.Rows(outputs.Length, j => system.Tail(outputs[j], weights[j]).Scattered(terms, columns.Length));
        }

        public Prediction Predict(Point x)
        {
            double[] u = box.Map(x.Span);
            return new(Point.Own(weights.Apply(Kernel(u)).Plus(tails.Apply([1, .. u]))));
        }

        private double[] Kernel(double[] u) => Array.ConvertAll(points, point => Cube(point.Distance(u)));

        private static double Cube(double r) => r * r * r;
    }
}
