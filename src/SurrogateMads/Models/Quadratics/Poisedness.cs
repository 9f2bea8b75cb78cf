namespace SurrogateMads;

/// <summary>
/// Whether points determine a quadratic model, by the definitions of Audet and Côté-Massicotte (2019).
/// </summary>
/// <remarks>
/// Rank is judged with each coordinate scaled to [-1, 1], so units do not matter. Points that are not finite, or differ
/// in length, throw <see cref="ArgumentException"/>.
/// </remarks>
public static class Poisedness
{
    /// <summary>
    /// Definition 1: there are at least (n + 1)(n + 2)/2 points, and no quadratic but 0 vanishes on all.
    /// </summary>
    public static bool ForRegression(IEnumerable<Point> points) =>
        QuadraticSystems.Regression(Mapped(points)) is not null;

    /// <summary>
    /// Definition 2: there are more than n + 1 points and fewer than (n + 1)(n + 2)/2, and any values on them have
    /// exactly one interpolant of least curvature. A repeated point is therefore not poised.
    /// </summary>
    public static bool ForMinimumFrobeniusNorm(IEnumerable<Point> points) =>
        Mapped(points) is [{ Length: var n }, ..] mapped
        && mapped.Length > n + 1
        && mapped.Length < Quadratic.Terms(n)
        && QuadraticSystems.MinimumFrobeniusNorm(mapped) is not null;

    /// <summary>
    /// Definition 4: the points, each with the surrogate's value as one more coordinate, are poised for regression.
    /// </summary>
    /// <remarks>
    /// A constant, linear or quadratic surrogate makes the basis dependent, so no set is poised for it.
    /// </remarks>
    public static bool ForHybridRegression(IEnumerable<Point> points, Func<Point, double> surrogate) =>
        ForRegression(Extended(points, surrogate));

    /// <summary>Definition 5: the same extended points are poised for minimum Frobenius norm modelling.</summary>
    public static bool ForHybridMinimumFrobeniusNorm(IEnumerable<Point> points, Func<Point, double> surrogate) =>
        ForMinimumFrobeniusNorm(Extended(points, surrogate));

    private static IEnumerable<Point> Extended(IEnumerable<Point> points, Func<Point, double> surrogate) =>
        points.Select(Point (x) => [surrogate(x), .. x]);

    private static double[][] Mapped(IEnumerable<Point> points)
    {
        double[][] rows = Samples.Checked(points, "Point");
        return InputScaling.UnitBox(rows).Map(rows);
    }
}
