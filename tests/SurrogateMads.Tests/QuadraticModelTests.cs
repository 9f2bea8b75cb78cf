using MathNet.Numerics.LinearAlgebra;

namespace SurrogateMads.Tests;

public class QuadraticModelTests
{
    [Seeded]
    public void A_poised_set_recovers_a_random_quadratic(Draw draw, bool hasSurplus)
    {
        var quadratic = draw.Quadratic();
        Point[] points = draw.Points(Terms(draw.Dimension) + (hasSurplus ? 5 : 0));
        var fit = new QuadraticFit(new(points, points.Select(x => quadratic(x))));

        Assert.True(Poisedness.ForRegression(points));
        Assert.Equal(hasSurplus ? QuadraticCase.Regression : QuadraticCase.Interpolation, fit.Case);
        Point probe = draw.Points(1)[0];
        Assert.Equal(quadratic(probe), fit.Predict(probe).Mean[0], 1e-8);
        double slope = (quadratic([probe[0] + 1, .. probe.Skip(1)]) - quadratic([probe[0] - 1, .. probe.Skip(1)])) / 2;
        Assert.Equal(slope, fit.Gradient(probe)[0], 1e-8);
    }

    [Seeded]
    public void The_minimum_norm_model_interpolates_and_solves_the_papers_system(Draw draw)
    {
        int n = draw.Dimension + 1;
        Point[] points = SpanningTheUnitBox(new Draw(n, draw.Seed), n + 2 + draw.Seed % (Terms(n) - n - 2));
        double[] values = draw.Vector(points.Length);
        var fit = new QuadraticFit(new(points, values));

        Assert.True(Poisedness.ForMinimumFrobeniusNorm(points));
        Assert.Equal(QuadraticCase.MinimumFrobeniusNorm, fit.Case);
        Assert.All(points.Zip(values), pair => Assert.Equal(pair.Second, fit.Predict(pair.First).Mean[0], 1e-7));

        Matrix<double> linear = Oracles.Rows(points.Select(Linear)),
            curved = Oracles.Rows(points.Select(Curved));
        var system = Matrix<double>.Build.DenseOfMatrixArray(
            new[,]
            {
                { curved * curved.Transpose(), linear },
                { linear.Transpose(), Matrix<double>.Build.Dense(n + 1, n + 1) },
            }
        );
        Vector<double> solution = system.Solve(Oracles.Column([.. values, .. new double[n + 1]]));
        Point probe = [.. draw.Vector(n)];
        double expected =
            solution.SubVector(points.Length, n + 1) * Oracles.Column(Linear(probe))
            + solution.SubVector(0, points.Length) * curved * Oracles.Column(Curved(probe));
        Assert.Equal(expected, fit.Predict(probe).Mean[0], 1e-6 * (1 + Math.Abs(expected)));
    }

    [Seeded]
    public void Points_on_one_hyperplane_are_not_poised(Draw draw)
    {
        double[] normal = draw.Vector();
        Point[] points = [.. draw.Points(60).Select(Point (x) => [.. x, 3 + normal.Zip(x, (a, b) => a * b).Sum()])];
        Assert.False(Poisedness.ForRegression(points));
        Assert.False(Poisedness.ForMinimumFrobeniusNorm(points[..(draw.Dimension + 3)]));
    }

    [Seeded]
    public void A_duplicate_in_an_interpolation_set_is_not_poised(Draw draw)
    {
        int n = draw.Dimension + 1;
        Point[] points = new Draw(n, draw.Seed).Points(Terms(n) - 1);
        Assert.False(Poisedness.ForRegression([.. points, points[1]]));
        Assert.False(Poisedness.ForMinimumFrobeniusNorm([.. points[1..], points[1]]));
    }

    [Fact]
    public void Six_points_on_a_circle_are_not_poised() =>
        Assert.False(Poisedness.ForRegression(Enumerable.Range(0, 6).Select(k => Point.Of(Math.Cos(k), Math.Sin(k)))));

    [Seeded]
    public void A_set_that_is_not_poised_gives_the_pseudo_inverses_model(Draw draw)
    {
        Point[] distinct = SpanningTheUnitBox(draw, draw.Dimension + 1),
            points = [.. distinct, .. distinct[..2]];
        double[] values = draw.Vector(points.Length);
        var fit = new QuadraticFit(new(points, values));

        Matrix<double> basis = Oracles.Rows(points.Select(x => Linear(x).Concat(Curved(x))));
        Vector<double> coefficients = basis.PseudoInverse() * (Oracles.Column(values) - values.Average());
        Point probe = draw.Points(1)[0];
        Assert.Equal(QuadraticCase.NotPoised, fit.Case);
        Assert.Equal(
            values.Average() + coefficients * Oracles.Column([.. Linear(probe), .. Curved(probe)]),
            fit.Predict(probe).Mean[0],
            1e-7
        );
    }

    [Seeded]
    public void Units_change_neither_poisedness_nor_the_fit(Draw draw)
    {
        Point[] points = draw.Points(2 * draw.Dimension + 2);
        double[] values = draw.Vector(points.Length - 1);
        Point[] scaled = [.. points.Select(Point (x) => [.. x.Select((c, i) => c * (i % 2 == 0 ? 1e20 : 1e-20))])];
        double plain = new QuadraticFit(new(points[1..], values)).Predict(points[0]).Mean[0];
        Assert.Equal(
            plain,
            new QuadraticFit(new(scaled[1..], values)).Predict(scaled[0]).Mean[0],
            1e-6 * (1 + Math.Abs(plain))
        );
        Assert.Equal(Poisedness.ForMinimumFrobeniusNorm(points), Poisedness.ForMinimumFrobeniusNorm(scaled));
    }

    private static int Terms(int n) => (n + 1) * (n + 2) / 2;

    private static double[] Linear(Point x) => [1, .. x];

    private static double[] Curved(Point x) =>
        [.. x.Select(c => c * c / 2), .. Oracles.Subsets(x.Count, 2).Select(pair => x[pair[0]] * x[pair[1]])];

    /// <summary>Points whose scaling to the unit box is the identity, so that norms are the paper's.</summary>
    private static Point[] SpanningTheUnitBox(Draw draw, int count) =>
        [
            [.. Vec.Filled(draw.Dimension, -1)],
            [.. Vec.Filled(draw.Dimension, 1)],
            .. draw.Points(count - 2),
        ];
}
