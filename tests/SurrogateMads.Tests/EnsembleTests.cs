namespace SurrogateMads.Tests;

public class EnsembleTests
{
    [Seeded]
    public void Weights_sum_to_one_and_N_best_leaves_at_least_two_positive(Draw draw)
    {
        // Rounding makes ties and zeros common.
        Point errors = [.. draw.Vector(draw.Dimension + 1).Select(e => Math.Round(Math.Abs(2 * e)))];
        Weighting[] best = [Weighting.NBest(2), Weighting.NBest(3), Weighting.NBest(4)];
        Assert.All(
            [.. best, Weighting.Best, Weighting.TotalLessOwn, Weighting.Power()],
            weighting =>
            {
                Assert.Equal(1, weighting.Weights(errors).Sum(), 1e-12);
                Assert.All(weighting.Weights(errors), weight => Assert.InRange(weight, 0, 1));
            }
        );
        Assert.All(best, weighting => Assert.True(weighting.Weights(errors).Count(weight => weight > 0) >= 2));
    }

    [Fact]
    public void Each_weighting_follows_its_formula()
    {
        Assert.Equal([0.25, 0.4375, 0, 0.3125], Weighting.NBest(3).Weights([4, 1, 9, 3]));
        Assert.Equal([0.25, 0.25, 0.25, 0.25, 0], Weighting.NBest(3).Weights([1, 1, 1, 1, 2]));
        Assert.Equal([0.75, 0.25], Weighting.TotalLessOwn.Weights([1, 3]));
        Assert.Equal([0, 1, 0], Weighting.Best.Weights([2, 1, 3]));
        Assert.Equal(0.8, Weighting.Power(0.5, -2).Weights([1, 3])[0], 1e-12);
    }

    [Seeded]
    public void Pairwise_uncertainty_is_0_for_a_rescaled_objective_1_for_its_opposite_and_else_between(Draw draw)
    {
        double[] x = draw.Vector(),
            slope = [.. draw.Vector().Select(g => g + 2)];
        Func<double[], double> f = u => slope.Dot(u) + 0.1 * u.Dot(u),
            other = draw.Quadratic();
        double[][] simplex = Disagreement.Simplex(x.Length);
        double[] Both(Func<double[], double> g) =>
            [
                Disagreement.OfSlopes(Disagreement.Slope(f, x, simplex), Disagreement.Slope(g, x, simplex)),
                Disagreement.OfFalls(Disagreement.Falls(f, x), Disagreement.Falls(g, x)),
            ];

        Assert.All(Both(u => f(u) / 10 + 20), doubt => Assert.Equal(0, doubt, 1e-9));
        Assert.All(Both(u => -f(u)), doubt => Assert.Equal(1, doubt, 1e-9));
        double[] others =
        [
            .. Both(other),
            .. Both(_ => 3),
            Disagreement.OfValues(f(x), 1e200 * other(x)),
            Disagreement.OfSigns(f(x), other(x)),
        ];
        Assert.All(others, doubt => Assert.InRange(doubt, 0, 1));
    }

    [Seeded]
    public void The_simplex_is_centred_and_regular(Draw draw)
    {
        double[][] simplex = Disagreement.Simplex(draw.Dimension);
        Assert.Equal(0, simplex.Combine(Vec.Filled(simplex.Length, 1)).Norm(), 1e-12);
        Assert.All(
            Oracles.Subsets(simplex.Length, 2),
            pair => Assert.Equal(Math.Sqrt(2), simplex[pair[0]].Distance(simplex[pair[1]]), 1e-12)
        );
    }

    [Theory]
    [InlineData(Uncertainty.Smooth, Uncertainty.Nonsmooth)]
    [InlineData(Uncertainty.Nonsmooth, Uncertainty.Smooth)]
    public void Equation_7_and_the_substitutes_hold_on_members_that_are_known(
        Uncertainty objective,
        Uncertainty constraint
    )
    {
        // Both outputs are x, of spread 2, at x = ±2. In standard units the members are z, z/2 and -z.
        var model = new EnsembleModel
        {
            Members = [new Multiple(1), new Multiple(0.5), new Multiple(-1)],
            Metric = ErrorMetric.Press,
            Weighting = Weighting.TotalLessOwn,
            ObjectiveUncertainty = objective,
            ConstraintUncertainty = constraint,
        };
        Prediction at = model
            .Fit(
                new(
                    (Point[])
                        [
                            [-2],
                            [2],
                        ],
                    [
                        [-2, -2],
                        [2, 2],
                    ]
                )
            )
            .Predict([2]);

        double[] w = [8.5 / 17, 8 / 17.0, 0.5 / 17];
        double mean = 2 * (w[0] + w[1] / 2 - w[2]),
            pairs = w[0] * w[1] + w[0] * w[2] + w[1] * w[2];
        double opposed = 20 * (w[0] + w[1]) * w[2] / pairs;
        double smooth =
            20 * (w[0] * w[1] * Sigmoid(-0.5) + w[0] * w[2] * Sigmoid(1) + w[1] * w[2] * Sigmoid(0.5)) / pairs;
        (double sigma, double t) = (constraint == Uncertainty.Smooth ? smooth : opposed, (1 - mean) / opposed);
        var criteria = new Criteria(at, best: 1);

        Assert.Equal(0, ((double[])[.. at.Mean, .. at.Deviation]).Distance([mean, mean, opposed, sigma]), 1e-9);
        Assert.Equal(
            Sigmoid((constraint == Uncertainty.Smooth ? 3 : 1) * -mean / sigma),
            criteria.ProbabilityOfFeasibility,
            1e-9
        );
        Assert.Equal(
            Sigmoid((objective == Uncertainty.Smooth ? 0.1 : 0.5) * t),
            criteria.ProbabilityOfImprovement,
            1e-9
        );
        Assert.Equal(opposed * (t * Sigmoid(t) + Math.Exp(-t * t / 2)), criteria.ExpectedImprovement, 1e-9);
    }

    [Fact]
    public void The_default_has_18_members_and_skips_a_polynomial_with_too_many_terms()
    {
        Point[] points = new Draw(10, 1).Points(80);
        var fit = new EnsembleFit(EnsembleModel.Smooth, new(points, points.Select(x => x.Sum(c => c * c))));
        Assert.Equal(18, fit.Weights[0].Count);
        Assert.Equal(0, fit.Weights[0][5]);
        Assert.InRange(fit.Weights[0][2] + fit.Weights[0][3], 0.9, 1);
    }

    private static double Sigmoid(double t) => 1 / (1 + Math.Exp(-t));

    /// <summary>A user's own model, which ignores its samples.</summary>
    private sealed record Multiple(double Factor) : IModel, IPredictor
    {
        public IPredictor Fit(Samples samples) => this;

        public Prediction Predict(Point x) => new([Factor * x[0], Factor * x[0]]);
    }
}
