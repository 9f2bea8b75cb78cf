namespace SurrogateMads;

/// <summary>The function c + g·x + xᵀHx/2.</summary>
internal sealed record Quadratic(double Constant, double[] Slope, double[][] Hessian)
{
    /// <summary>The number of coefficients, q + 1 in the papers.</summary>
    public static long Terms(int dimension) => (dimension + 1L) * (dimension + 2) / 2;

    /// <summary>The basis ρ at a point: 1, each xᵢ, then xᵢxⱼ for j &lt; i and xᵢ²/2, row by row.</summary>
    public static double[] Basis(double[] x)
    {
        var basis = new double[Terms(x.Length)];
        basis[0] = 1;
        x.CopyTo(basis, 1);
        for (int i = 0, term = x.Length + 1; i < x.Length; i++)
            for (int j = 0; j <= i; j++)
                basis[term++] = x[i] * x[j] / (i == j ? 2 : 1);
        return basis;
    }

    /// <summary>
    /// The dot products of the points' second-degree basis terms, in O(n) each: (x·y)²/2 - Σ xᵢ²yᵢ²/4.
    /// </summary>
    public static double[][] CurvatureGram(double[][] points)
    {
        double[][] squares = Array.ConvertAll(points, x => Array.ConvertAll(x, c => c * c));
        double[][] gram = Vec.Rows(points.Length, _ => new double[points.Length]);
        for (int a = 0; a < points.Length; a++)
            for (int b = 0; b <= a; b++)
            {
                double product = points[a].Dot(points[b]);
                gram[a][b] = gram[b][a] = product * product / 2 - squares[a].Dot(squares[b]) / 4;
            }

        return gram;
    }

    /// <summary>From the coefficients of <see cref="Basis"/>.</summary>
    public static Quadratic FromBasis(double[] coefficients, int n) =>
        new(
            coefficients[0],
            coefficients[1..(n + 1)],
            Vec.Rows(
                n,
                i => Vec.Of(n, j => coefficients[n + 1 + Math.Max(i, j) * (Math.Max(i, j) + 1) / 2 + Math.Min(i, j)])
            )
        );

    /// <summary>From the linear coefficients, and weights on the points' second-degree basis terms.</summary>
    public static Quadratic FromPoints(double[] linear, double[][] points, double[] weights) =>
        new(
            linear[0],
            linear[1..],
            Vec.Rows(
                linear.Length - 1,
                i =>
                {
                    double[] row = points.Combine(Vec.Of(points.Length, k => weights[k] * points[k][i]));
                    row[i] /= 2;
                    return row;
                }
            )
        );

    public double At(double[] x) => Constant + Slope.Dot(x) + x.Dot(Hessian.Apply(x)) / 2;

    public double[] GradientAt(double[] x) => Slope.Plus(Hessian.Apply(x));
}
