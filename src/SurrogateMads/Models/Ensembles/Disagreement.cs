namespace SurrogateMads;

/// <summary>
/// The pairwise uncertainties of Audet, Le Digabel and Saltet (2022), each from 0 to 1, and their combination.
/// </summary>
internal static class Disagreement
{
    /// <summary>
    /// Appendix A's regular simplex, centred on the origin. Its last vertex is corrected to 1/√(n + 1).
    /// </summary>
    public static double[][] Simplex(int n) =>
        [
            .. Vec.Rows(n, i => Vec.Unit(n, i).Plus(Vec.Filled(n, -(1 + 1 / Math.Sqrt(n + 1)) / n))),
            Vec.Filled(n, 1 / Math.Sqrt(n + 1)),
        ];

    /// <summary>
    /// A multiple of the simplex gradient. On a regular simplex it is the vertices weighted by their values.
    /// </summary>
    public static double[] Slope(Func<double[], double> model, double[] x, double[][] simplex)
    {
        double[] values = Array.ConvertAll(simplex, vertex => model(x.Plus(vertex, 0.001)));
        return simplex.Combine(Array.ConvertAll(values, value => value - values[0]));
    }

    /// <summary>1 for each of the 2n axis steps along which the model falls, else 0.</summary>
    public static double[] Falls(Func<double[], double> model, double[] x)
    {
        double here = model(x);
        return Vec.Of(
            2 * x.Length,
            k => model(x.Plus(Vec.Unit(x.Length, k / 2, k % 2 == 0 ? 0.005 : -0.005))) < here ? 1 : 0
        );
    }

    /// <summary>Equation (2). A flat model agrees with another flat one, and is uncorrelated with any other.</summary>
    public static double OfSlopes(double[] a, double[] b) =>
        (a.Norm(), b.Norm()) switch
        {
            (0, 0) => 0,
            (0, _) or (_, 0) => 0.5,
            var (lengthA, lengthB) => (1 - Math.Clamp(a.Dot(b) / lengthA / lengthB, -1, 1)) / 2,
        };

    /// <summary>Equation (3).</summary>
    public static double OfFalls(double[] a, double[] b) => a.Zip(b).Average(pair => pair.First == pair.Second ? 0 : 1);

    /// <summary>Equation (4).</summary>
    public static double OfValues(double a, double b) => 1 / (1 + Math.Exp(a * b));

    /// <summary>Equation (5).</summary>
    public static double OfSigns(double a, double b) => a <= 0 == b <= 0 ? 0 : 1;

    /// <summary>
    /// Equation (6): the mean over pairs, weighted by the products of their weights. 0 without a pair.
    /// </summary>
    public static double Combined<T>(double[] weights, T[] opinions, Func<T, T, double> pairwise)
    {
        (double sum, double total) = (0, 0);
        for (int p = 0; p < weights.Length; p++)
            for (int q = 0; q < p; q++)
                (sum, total) = (
                    sum + weights[p] * weights[q] * pairwise(opinions[p], opinions[q]),
                    total + weights[p] * weights[q]
                );
        return total > 0 ? sum / total : 0;
    }
}
