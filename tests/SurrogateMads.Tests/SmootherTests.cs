using MathNet.Numerics.LinearAlgebra;

namespace SurrogateMads.Tests;

public class SmootherTests
{
    [Seeded(MaxTest = 150)]
    public void Closed_form_leave_one_out_equals_refitting_with_scaling_shapes_and_centres_frozen(Draw draw)
    {
        IModel model = EnsembleModel.DefaultMembers[draw.Seed % 18];
        Point[] points = new Draw(Math.Min(draw.Dimension, 2), draw.Seed).Points(40);
        var samples = new Samples(points, points.Select(Point (x) => [Math.Sin(3 * x.Sum()), draw.Number()]));
        double[][] scaled = InputScaling.Standard(samples.X).Map(samples.X);
        Func<Samples, Smoother> refit = model switch
        {
            PolynomialModel polynomial => polynomial.Recipe(scaled),
            KernelSmoothingModel smoothing => smoothing.Recipe(scaled),
            RadialBasisModel radial => radial.Recipe(scaled),
            _ => ClosestNeighbourModel.Nearest,
        };

        Assert.All(
            CrossValidation.LeaveOneOut(model, samples).Index().Take(6),
            left =>
            {
                int k = left.Index;
                double[] expected = refit(
                        new([.. scaled[..k], .. scaled[(k + 1)..]], [.. samples.Y[..k], .. samples.Y[(k + 1)..]])
                    )
                    .At(scaled[k]);
                Assert.InRange(expected.Distance(left.Item.ToArray()), 0, 1e-6 * (1 + expected.Norm()));
            }
        );
    }

    [Seeded]
    public void A_polynomial_recovers_one_of_its_degree(Draw draw)
    {
        var quadratic = draw.Quadratic();
        Point[] points = draw.Points(130);
        double Cubic(Point x) => quadratic(x) * (1 + x[^1]);
        Assert.Equal(
            Cubic(points[0]),
            new PolynomialModel(3).Fit(new(points[1..], points[1..].Select(Cubic))).Predict(points[0]).Mean[0],
            1e-7
        );
    }

    [Fact]
    public void The_ridge_is_that_of_the_normal_equations()
    {
        double[] x = [-1, -1, 1, 1],
            y = [0, 1, 4, 7];
        Matrix<double> design = Oracles.Rows(x.Select(t => new[] { 1, t }));
        Vector<double> line = (
            design.TransposeThisAndMultiply(design) + Matrix<double>.Build.DenseOfDiagonalArray([0, 2.0])
        ).Solve(Oracles.Column(y) * design);
        Assert.Equal(
            line[0] + 3 * line[1],
            new PolynomialModel(1, 2).Fit(new(x.Select(t => Point.Of(t)), y)).Predict([3]).Mean[0],
            1e-9
        );
    }

    [Fact]
    public void Smoothing_and_the_closest_neighbour_agree_with_their_formulas()
    {
        var samples = new Samples(
            [
                [0],
                [4],
            ],
            [10.0, 20.0]
        );
        (double near, double far) = (Math.Exp(-0.25), Math.Exp(-2.25));
        Assert.Equal(
            (10 * near + 20 * far) / (near + far),
            new KernelSmoothingModel(2).Fit(samples).Predict([1]).Mean[0],
            1e-12
        );
        Assert.Equal(20, new KernelSmoothingModel(10).Fit(samples).Predict([1e4]).Mean[0]);
        Assert.Equal(20, new ClosestNeighbourModel().Fit(samples).Predict([2.1]).Mean[0]);
    }

    [Fact]
    public void The_metrics_count_wrong_pairs_wrong_signs_and_squared_errors()
    {
        // The closest neighbour of each point is the one before it, and of the first the second.
        var samples = new Samples(
            (Point[])
                [
                    [0],
                    [1],
                    [3],
                    [6],
                ],
            [
                [1, -1],
                [2, -1],
                [3, 1],
                [4, 1],
            ]
        );
        Assert.Equal([3 / 12.0, 1 / 4.0], CrossValidation.Errors(new ClosestNeighbourModel(), samples));
        Assert.Equal([4, 4], CrossValidation.Errors(new ClosestNeighbourModel(), samples, ErrorMetric.Press));
    }

    [Fact]
    public void A_model_without_a_closed_form_is_refitted()
    {
        var samples = new Samples(
            [
                [0],
                [1],
                [2],
            ],
            [0.0, 1, 4]
        );
        Assert.Equal([-2, 2, 2], CrossValidation.LeaveOneOut(new SplineInterpolant(), samples).Select(left => left[0]));
    }
}
