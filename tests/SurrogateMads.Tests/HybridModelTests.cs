using MathNet.Numerics.LinearAlgebra;

namespace SurrogateMads.Tests;

public class HybridModelTests
{
    [Seeded]
    public void On_a_poised_set_it_recovers_any_quadratic_in_x_and_the_surrogate(Draw draw)
    {
        var quadratic = draw.Quadratic(draw.Dimension + 1);
        AssertRecovers(draw, x => quadratic([Wavy(x), .. x]));
    }

    [Seeded]
    public void It_recovers_additive_and_multiplicative_linear_corrections(Draw draw)
    {
        double[] added = draw.Vector(), multiplied = draw.Vector();
        AssertRecovers(draw, x => Wavy(x) + 1 + added.Dot(x.ToArray()));
        AssertRecovers(draw, x => Wavy(x) * (2 + multiplied.Dot(x.ToArray())));
    }

    [Seeded]
    public void A_constant_or_linear_surrogate_is_not_poised_and_still_predicts(Draw draw, bool isConstant)
    {
        double[] slope = draw.Vector().Times(isConstant ? 0 : 1);
        double Surrogate(Point x) => 3 + slope.Dot(x.ToArray());
        var quadratic = draw.Quadratic();
        Point[] points = draw.Points(Terms(draw.Dimension) + 5);
        HybridFit fit = Fit(points, x => quadratic(x), Surrogate);

        Assert.False(Poisedness.ForHybridRegression(points, Surrogate));
        Assert.False(Poisedness.ForHybridMinimumFrobeniusNorm(points[..(draw.Dimension + 3)], Surrogate));
        Assert.Equal(QuadraticCase.NotPoised, CaseOf(fit));
        Point probe = draw.Points(1)[0];
        Assert.Equal(quadratic(probe), fit.Predict(probe).Mean[0], 1e-6);
    }

    [Theory]
    [InlineData(10, QuadraticCase.Interpolation)]
    [InlineData(14, QuadraticCase.Regression)]
    [InlineData(7, QuadraticCase.MinimumFrobeniusNorm)]
    [InlineData(4, QuadraticCase.Linear)]
    [InlineData(2, QuadraticCase.Linear)]
    public void A_fit_says_which_case_applied(int count, QuadraticCase expected) =>
        Assert.Equal(expected, CaseOf(Fit(new Draw(2, 1).Points(count), x => Math.Exp(x[0]), Wavy)));

    [Seeded]
    public void Proposition_1_a_set_is_poised_exactly_when_F_is_nonsingular(Draw draw)
    {
        int n = draw.Dimension;
        Point[] points = draw.Points(n + 3 + draw.Seed % Math.Min(4, Terms(n) - n - 3));
        Func<Point, double> surrogate = draw.Seed % 3 == 1 ? x => x.Sum() : Wavy;
        if (draw.Seed % 3 == 2)
            points[^1] = points[0];

        Matrix<double> basis = Oracles.Rows(points.Select(x => Quadratic.Basis([surrogate(x), .. x])));
        Matrix<double> linear = basis.SubMatrix(0, points.Length, 0, n + 2);
        Matrix<double> curved = basis.SubMatrix(0, points.Length, n + 2, basis.ColumnCount - n - 2);
        var f = Matrix<double>.Build.DenseOfMatrixArray(new[,]
        {
            { curved * curved.Transpose(), linear },
            { linear.Transpose(), Matrix<double>.Build.Dense(n + 2, n + 2) },
        });
        Assert.Equal(f.ConditionNumber() < 1e14, Poisedness.ForHybridMinimumFrobeniusNorm(points, surrogate));
    }

    [Fact]
    public void It_captures_a_jump_that_a_plain_quadratic_cannot()
    {
        static double Step(Point x) => x[0] < 1 ? 0 : 1;
        static double Truth(Point x) => 0.5 * x[0] * x[0] - x[0] + 2 * Step(x);
        Point[] points = [[0], [0.4], [0.8], [1.3], [2]];
        HybridFit hybrid = Fit(points, Truth, Step);
        var plain = new QuadraticFit(new(points, points.Select(Truth)));

        Assert.All((double[])[0.2, 0.999, 1, 1.7], x => Assert.Equal(Truth([x]), hybrid.Predict([x]).Mean[0], 1e-7));
        Assert.InRange(plain.Predict([1]).Mean[0] - plain.Predict([0.999]).Mean[0], -0.01, 0.01);
    }

    [Fact]
    public void Any_model_takes_the_surrogate_and_each_output_gets_its_own()
    {
        Point[] points = new Draw(2, 3).Points(9);
        var model = new HybridModel(new RadialInterpolant(), x => [Wavy(x), Math.Abs(x[0])]);
        IPredictor fit = model.Fit(new(points, points.Select(Point (x) => [3 * Wavy(x) + x[1], 1 - Math.Abs(x[0])])));
        Assert.Equal(0, fit.Predict([0.1, 0.2]).Mean.ToArray().Distance([3 * Wavy([0.1, 0.2]) + 0.2, 0.9]), 1e-9);
    }

    private static void AssertRecovers(Draw draw, Func<Point, double> truth)
    {
        Point[] points = draw.Points(Terms(draw.Dimension) + 8);
        Assert.True(Poisedness.ForHybridRegression(points, Wavy));
        Point probe = draw.Points(1)[0];
        Assert.Equal(truth(probe), Fit(points, truth, Wavy).Predict(probe).Mean[0], 1e-7);
    }

    private static HybridFit Fit(Point[] points, Func<Point, double> truth, Func<Point, double> surrogate) =>
        new(new(new QuadraticModel(), x => [surrogate(x)]), new(points, points.Select(truth)));

    private static QuadraticCase CaseOf(HybridFit fit) => ((QuadraticFit)fit.Outputs[0]).Case;

    private static double Wavy(Point x) => x.Select((c, i) => Math.Sin((5 + i) * c + 1)).Sum();

    private static int Terms(int n) => (n + 2) * (n + 3) / 2;
}
