using MathNet.Numerics.LinearAlgebra;

namespace SurrogateMads.Tests;

public class KrigingTests
{
    [Seeded(MaxTest = 30)]
    public void Mean_deviation_and_leave_one_out_solve_the_kriging_system(Draw draw)
    {
        double[][] points = Vec.Rows(9, _ => draw.Vector());
        double[] values = draw.Vector(9),
            parameters = [.. draw.Vector(), -3];
        var process = new KrigingProcess(points[1..], values[1..], parameters);

        double Correlation(double[] a, double[] b) =>
            Math.Exp(-a.Select((c, i) => Math.Pow((c - b[i]) / Math.Exp(parameters[i]), 2)).Sum() / 2);
        var system = Matrix<double>.Build.Dense(
            9,
            9,
            (i, j) =>
                i == 0 || j == 0 ? (i == j ? 0 : 1) : Correlation(points[i], points[j]) + (i == j ? Math.Exp(-3) : 0)
        );
        Vector<double> right = Oracles.Column([1, .. points[1..].Select(x => Correlation(x, points[0]))]),
            y = Oracles.Column([0, .. values[1..]]);
        double variance = y * system.Solve(y) / 8;

        double[] r = process.CorrelationsOf(points[0]);
        Assert.Equal(system.Solve(right) * y, process.Mean(r), 1e-9);
        Assert.Equal(Math.Sqrt(variance * (1 - system.Solve(right) * right)), process.Deviation(r), 1e-9);
        Assert.Equal(process.Mean(r), new KrigingProcess(points, values, parameters).LeftOut()[0], 1e-9);
    }

    [Seeded(MaxTest = 30)]
    public void The_likelihoods_gradient_agrees_with_differences(Draw draw)
    {
        double[][] points = Vec.Rows(12, _ => draw.Vector());
        double[] values = draw.Vector(12),
            parameters = [.. draw.Vector(), -2],
            step = draw.Vector(draw.Dimension + 1).Times(1e-5);
        double change =
            new KrigingProcess(points, values, parameters.Plus(step)).Misfit
            - new KrigingProcess(points, values, parameters.Minus(step)).Misfit;
        Assert.Equal(change, 2 * step.Dot(new KrigingProcess(points, values, parameters).MisfitGradient()), 1e-11);
    }

    [Fact]
    public void It_finds_which_variable_matters_and_how_much_noise_there_is()
    {
        var random = new RandomSource(1);
        Point[] points = new Draw(2, 1).Points(120);
        var fit = new KrigingFit(
            new(),
            new(points, points.Select(x => Math.Sin(5 * x[0]) + 0.2 * x[1] + 0.1 * random.Normal()))
        );
        Assert.InRange(fit.LengthScales()[1] / fit.LengthScales()[0], 5, 1e4);
        Assert.InRange(fit.NoiseDeviation(), 0.08, 0.12);
        Assert.Equal(Math.Sin(1), fit.Predict([0.2, 0]).Mean[0], 0.08);
    }

    [Fact]
    public void Without_noise_it_interpolates_and_is_unsure_far_away()
    {
        Point[] points = new Draw(2, 2).Points(25);
        IPredictor fit = new KrigingModel().Fit(new(points, points.Select(x => Math.Cos(2 * x[0]) * x[1])));
        Assert.All(points, x => Assert.Equal(Math.Cos(2 * x[0]) * x[1], fit.Predict(x).Mean[0], 1e-3));
        Assert.InRange(fit.Predict(points[0]).Deviation[0], 0, fit.Predict([3, 3]).Deviation[0] / 100);
    }
}
