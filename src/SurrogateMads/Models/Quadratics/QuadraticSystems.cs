namespace SurrogateMads;

/// <summary>
/// The linear systems behind quadratic models (Audet and Côté-Massicotte, 2019). Each factors the points once, and
/// returns the function from any output's values to its model. The points lie in the unit box.
/// </summary>
internal static class QuadraticSystems
{
    /// <summary>A column this close to the span of the others, relative to its length, depends on them.</summary>
    private const double ColumnTolerance = 1e-10;

    /// <summary>The same for a pivot of a Gram matrix, which holds squares.</summary>
    private const double PivotTolerance = 1e-13;

    /// <summary>Least squares on the whole basis; null unless M(ρ, Y) has full column rank (Definition 1).</summary>
    public static Func<double[], Quadratic>? Regression(double[][] points)
    {
        int n = points[0].Length;
        return
            points.Length >= Quadratic.Terms(n)
            && Orthogonalization.Of(Array.ConvertAll(points, Quadratic.Basis).Transposed(), ColumnTolerance) is { } span
            ? values => Quadratic.FromBasis(span.LeastSquares(values), n)
            : null;
    }

    /// <summary>The interpolant with the least curvature; null unless F(ρ, Y) of equation (7) is nonsingular.</summary>
    public static Func<double[], Quadratic>? MinimumFrobeniusNorm(double[][] points)
    {
        if (
            Orthogonalization.Of([Vec.Filled(points.Length, 1), .. points.Transposed()], ColumnTolerance)
                is not { } linear
            || KernelSystem.Of(Quadratic.CurvatureGram(points), linear, PivotTolerance) is not { } system
        )
            return null;
        return values =>
        {
            double[] weights = system.Weights(values);
            return Quadratic.FromPoints(system.Tail(values, weights), points, weights);
        };
    }

    /// <summary>
    /// Of the least-squares fits, the one whose coefficients have the least norm. It exists for any points.
    /// </summary>
    public static Func<double[], Quadratic> LeastNorm(double[][] points, bool isCurved)
    {
        double[][] gram = isCurved
            ? Quadratic.CurvatureGram(points)
            : Vec.Rows(points.Length, _ => new double[points.Length]);
        for (int a = 0; a < points.Length; a++)
            for (int b = 0; b < points.Length; b++)
                gram[a][b] += 1 + points[a].Dot(points[b]);

        // The solution lies in the row space, of which the pivots' rows are a basis and the factor an orthonormal one.
        var (taken, factor) = Cholesky.Pivoted(gram, PivotTolerance * Diagonal(gram).Max());
        double[][] pivots = Array.ConvertAll(taken, k => points[k]);
        double[][] features = Array.ConvertAll(gram, row => factor.Whiten(Array.ConvertAll(taken, k => row[k])));
        var span = Orthogonalization.Of(features.Transposed(), 0)!;
        return values =>
        {
            double[] weights = factor.Unwhiten(span.LeastSquares(values));
            return Quadratic.FromPoints(
                [weights.Sum(), .. pivots.Combine(weights)],
                pivots,
                weights.Times(isCurved ? 1 : 0)
            );
        };
    }

    private static double[] Diagonal(double[][] matrix) => Vec.Of(matrix.Length, i => matrix[i][i]);
}
