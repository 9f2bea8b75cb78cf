using MathNet.Numerics.LinearAlgebra;

namespace SurrogateMads.Tests;

public class NumericsTests
{
    [Seeded]
    public void Cholesky_agrees_with_MathNet_whether_built_whole_or_appended(Draw draw)
    {
        int n = draw.Dimension;
        Matrix<double> root = Oracles.Rows(Vec.Rows(n, _ => draw.Vector(n + 2))),
            matrix = root * root.Transpose();
        double[] b = draw.Vector();
        Cholesky whole = Cholesky.Of(n, (i, j) => matrix[i, j])!;
        Cholesky appended = Cholesky.Of(n - 1, (i, j) => matrix[i, j])!.Append([.. matrix.Row(n - 1)])!;
        Assert.All([whole, appended], factor => AssertNear(matrix.Solve(Oracles.Column(b)), factor.Solve(b)));
        Assert.Equal(Math.Log(matrix.Determinant()), whole.LogDeterminant, 1e-9);
    }

    [Seeded]
    public void Least_squares_agrees_with_MathNet_after_a_column_is_removed(Draw draw)
    {
        List<double[]> columns = [.. Vec.Rows(draw.Dimension + 1, _ => draw.Vector(9))];
        double[] target = draw.Vector(9);
        var span = Orthogonalization.Of(columns, 1e-12)!;
        span.RemoveAt(draw.Seed % columns.Count);
        columns.RemoveAt(draw.Seed % columns.Count);
        AssertNear(Oracles.Rows(columns).Transpose().QR().Solve(Oracles.Column(target)), span.LeastSquares(target));
    }

    [Seeded(MaxTest = 200)]
    public void The_quadratic_program_agrees_with_trying_every_active_set(Draw draw)
    {
        double[] gradient = draw.Vector(),
            limits = draw.Vector(7);
        double[][] normals = Vec.Rows(limits.Length, _ => draw.Vector());
        Vector<double> free = -Oracles.Column(gradient);
        Vector<double>? best = Enumerable
            .Range(1, draw.Dimension)
            .SelectMany(size => Oracles.Subsets(limits.Length, size))
            .Select(active =>
                (A: Oracles.Rows(active.Select(i => normals[i])), B: Oracles.Column(active.Select(i => limits[i])))
            )
            .Select(face => free + face.A.PseudoInverse() * (face.B - face.A * free))
            .Append(free)
            .Where(u => (Oracles.Rows(normals) * u - Oracles.Column(limits)).Maximum() < 1e-9)
            .MinBy(u => (u - free).L2Norm());

        var solved = QuadraticProgram.Solve(gradient, normals, limits);
        Assert.Equal(best is null, solved is null);
        if (solved is var (minimizer, multipliers))
        {
            AssertNear(best!, minimizer);
            AssertNear(free - Oracles.Column(multipliers) * Oracles.Rows(normals), minimizer);
        }
    }

    [Seeded]
    public void The_metric_update_is_the_BFGS_formula(Draw draw)
    {
        var metric = Metric.Diagonal([.. draw.Vector().Select(length => 2 + length)]);
        double[] u = draw.Vector();
        Matrix<double> before = Hessian(metric);
        Vector<double> s = Oracles.Column(metric.Step(u));
        Vector<double> y = (before * s).PointwiseMultiply(2 + Oracles.Column(draw.Vector()));
        Matrix<double> expected =
            before - (before * s).OuterProduct(before * s) / (s * before * s) + y.OuterProduct(y) / (y * s);
        Assert.InRange((Hessian(metric.Updated(u, metric.Slopes([.. y]))) - expected).FrobeniusNorm(), 0, 1e-10);

        static Matrix<double> Hessian(Metric m) =>
            (Oracles.Rows(m.Directions).Transpose() * Oracles.Rows(m.Directions)).Inverse();
    }

    [Fact]
    public void Sqp_finds_the_lowest_point_of_a_disc_from_outside_it()
    {
        double[] x = Sqp.Minimize(
            u => [u[0] + u[1], u.Dot(u) - 0.5],
            u =>
                [
                    [1, 1],
                    u.Times(2),
                ],
            [0.9, -0.3],
            [-1, -1],
            [1, 1]
        );
        Assert.All(x, coordinate => Assert.Equal(-0.5, coordinate, 1e-5));
    }

    [Seeded]
    public void A_Latin_hypercube_visits_each_stratum_once(Draw draw)
    {
        int n = draw.Dimension;
        double[][] design = LatinHypercube.Sample(7, Vec.Filled(n, 3), Vec.Filled(n, 10), new(draw.Seed));
        Assert.All(
            design.Transposed(),
            column => Assert.Equal([3, 4, 5, 6, 7, 8, 9], column.Select(Math.Floor).Order())
        );
    }

    [Fact]
    public void Arithmetic_does_not_depend_on_where_an_array_lies()
    {
        // An odd length shifts each copy against the registers' width, and every seventh power underflows.
        double[] a = Vec.Of(301, k => k % 7 == 0 ? -900 : -Math.Sqrt(k));
        Assert.All(a.Zip(a.Exp()), pair => Assert.Equal(Math.Exp(pair.First), pair.Second, 1e-15 * pair.Second));
        double[][] copies = Vec.Rows(64, _ => [.. a]);
        Assert.All(copies, copy => Assert.Equal(Results(a), Results(copy)));

        static double[] Results(double[] x) => [.. x.Exp(), .. x.Plus(x, 0.3), x.Dot(x), x.Distance(x.Times(0.3))];
    }

    [Fact]
    public void The_generator_is_SplitMix64() =>
        Assert.Equal((0xE220A8397B1DCDAF >> 11) / 9007199254740992.0, new RandomSource(0).Uniform());

    private static void AssertNear(Vector<double> expected, double[] actual) =>
        Assert.InRange((expected - Oracles.Column(actual)).L2Norm(), 0, 1e-7 * (1 + expected.L2Norm()));
}
