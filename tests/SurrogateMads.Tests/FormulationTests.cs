using MathNet.Numerics.Distributions;

namespace SurrogateMads.Tests;

public class FormulationTests
{
    public static TheoryData<string> Statistical { get; } = ["kriging", "dynatree", "ensemble", "ensemble-nonsmooth"];

    [Seeded(MaxTest = 10)]
    public void Gaussian_criteria_agree_with_Monte_Carlo(Draw draw)
    {
        double[] mean = draw.Vector(3),
            deviation = [.. draw.Vector(3).Select(d => 1 + d / 2)];
        var random = new Random(draw.Seed);
        double[][] draws = Vec.Rows(100_000, _ => Vec.Of(3, j => Normal.Sample(random, mean[j], deviation[j])));
        var criteria = new Criteria(new(Point.Of(mean), Point.Of(deviation)), best: 0.2);

        Assert.Equal(draws.Average(y => Math.Max(0.2 - y[0], 0)), criteria.ExpectedImprovement, 0.015);
        Assert.Equal(draws.Average(y => y[0] < 0.2 ? 1 : 0), criteria.ProbabilityOfImprovement, 0.007);
        Assert.Equal(
            draws.Average(y => y[1] <= 0 && y[2] <= 0 ? Math.Max(0.2 - y[0], 0) : 0),
            criteria.ExpectedFeasibleImprovement,
            0.015
        );
        Assert.Equal(
            draws.Average(y => y[0] < 0.2 && y[1] <= 0 && y[2] <= 0 ? 1 : 0),
            criteria.ProbabilityOfFeasibleImprovement,
            0.007
        );
    }

    [Seeded]
    public void Each_formulation_ranks_and_admits_points_as_its_formula_does(Draw draw)
    {
        Prediction[] two =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(_ => new Prediction([.. draw.Vector(2)], [.. draw.Vector(2).Select(d => 1 + d / 2)])),
        ];
        for (int number = 1; number <= 8; number++)
        {
            Point[] ours = [.. two.Select(p => Formulations.Numbered(number, 0.3, 0.4).Subproblem(p, 0.1))];
            double[][] printed = [.. two.Select(p => Printed(number, p))];
            Assert.Equal(printed[0][0] < printed[1][0], ours[0][0] < ours[1][0]);
            Assert.Equal(printed[0].Skip(1).Select(c => c <= 0), ours[0].Skip(1).Select(c => c <= 0));
        }

        static double[] Printed(int number, Prediction at)
        {
            (double sigma, double t) = (at.Deviation[0], (0.1 - at.Mean[0]) / at.Deviation[0]);
            (double pi, double p) = (Normal.CDF(0, 1, t), Normal.CDF(at.Mean[1], at.Deviation[1], 0));
            (double ei, double mu) = (sigma * (t * pi + Normal.PDF(0, 1, t)), 4 * p * (1 - p));
            (double f, double c) = (at.Mean[0] - 0.3 * sigma, at.Mean[1] - 0.3 * at.Deviation[1]);
            double[][] all =
            [
                [f, c],
                [f, 0.4 - p],
                [-ei - 0.3 * sigma, c],
                [-ei * p],
                [-ei * p - 0.3 * sigma],
                [-ei * p - 0.3 * sigma * mu],
                [-ei * p - 0.3 * (ei * mu + p * sigma)],
                [-pi * p],
            ];
            return all[number - 1];
        }
    }

    [Fact]
    public void There_are_23_formulations() => Assert.Equal(23, Formulations.All.DistinctBy(f => f.Name).Count());

    [Fact]
    public void Far_into_the_tails_a_nearer_point_still_ranks_better()
    {
        double[] distances = [5, 20, 29.999, 30.001, 50, 1e3, 1e6];
        foreach (
            Formulation formulation in (Formulation[])
                [Formulations.Sp3(0), Formulations.Sp4, Formulations.Sp6(1), Formulations.Sp7(1), Formulations.Sp8]
        )
        {
            double[] values = [.. distances.Select(d => formulation.Subproblem(new([d, d], [1, 1]), 0)[0])];
            Assert.All(
                values.Zip(values.Skip(1)),
                pair => Assert.True(pair.First < pair.Second, $"{formulation}: {pair}")
            );
        }

        // Each series meets its plain formula where they change over.
        Assert.Equal(Tails.NormalCdf(-30 + 1e-9).Log, Tails.NormalCdf(-30).Log, 1e-6);
        Assert.Equal(Tails.NormalShortfall(-30 + 1e-9).Log, Tails.NormalShortfall(-30).Log, 1e-6);
        Assert.Equal(Tails.StudentCdf(-1e3, 100).Log - 100 * Math.Log(100), Tails.StudentCdf(-1e5, 100).Log, 0.01);
    }

    [Theory]
    [
        InlineData(1),
        InlineData(2),
        InlineData(3),
        InlineData(4),
        InlineData(5),
        InlineData(6),
        InlineData(7),
        InlineData(8)
    ]
    public void The_subproblem_is_solved_as_well_as_a_dense_grid_solves_it(int number)
    {
        Point[] points = new Draw(2, number).Points(14);
        IPredictor fit = new KrigingModel().Fit(
            new(
                points,
                points.Select(Point (x) => [Math.Sin(4 * x[0]) * Math.Cos(3 * x[1]) + 0.8, x[0] * x[0] - x[1] - 0.3])
            )
        );
        var subproblem = TrainingSet.Subproblem(fit, Formulations.Numbered(number, 0.1));
        double[] grid =
        [
            .. (
                from i in Enumerable.Range(0, 101)
                from j in Enumerable.Range(0, 101)
                select subproblem([i / 50.0 - 1, j / 50.0 - 1])
            )
                .Where(values => values.Skip(1).All(c => c <= 0))
                .Select(values => values[0]),
        ];

        var (violation, found) = CheapMinimizer.Merit(
            subproblem(CheapMinimizer.Minimize(subproblem, [-1, -1], [1, 1], [0, 0], new(1)))
        );
        Assert.Equal(0, violation);
        Assert.InRange(found, double.MinValue, grid.Min() + 1e-3 * (grid.Max() - grid.Min()));
    }

    [Theory, MemberData(nameof(Statistical))]
    public void An_outputs_unit_does_not_change_the_proposal(string name)
    {
        Assert.NotEmpty(Proposed(1, 1));
        Assert.Equal(Proposed(1, 1), Proposed(Math.ScaleB(1, 40), Math.ScaleB(1, -30)));

        Point[] Proposed(double objective, double constraint)
        {
            var known = new Draw(2, 5)
                .Points(15)
                .Select(x => new Evaluation(
                    x,
                    Outcome.Of(objective * Math.Sin(2 * x[0] + x[1]), constraint * (x[0] * x[1] - 0.1))
                ));
            var strategy = Strategies.Named(name) with { MeshRule = MeshRule.Fine };
            return
            [
                .. Mads.Search(Mads.Start(Problem.Within([-1, -1], [1, 1], 1).Knowing(known), strategy))
                    .Candidates.Select(c => c.X),
            ];
        }
    }

    [Theory, MemberData(nameof(Statistical))]
    public void Duplicates_constants_sentinels_and_binary_constraints_end_no_run_under_any_formulation(string name)
    {
        static Outcome Awkward(Point x) =>
            x[0] > 0.8 ? Outcome.Of(1e20, 1e20, 1e20) : Outcome.Of(Math.Round(x[0] + x[1], 1), -1, x[1] < -0.5 ? 1 : 0);
        Problem problem = Problem
            .Within([-1, -1], [1, 1], 2)
            .StartingAt([0.9, 0], [0.5, 0.5])
            .Knowing(Enumerable.Range(0, 3).Select(k => new Evaluation([0.7, 0.7], Outcome.Of(1.4 + k, -1, 0))));
        Assert.All(
            Enumerable.Range(1, 8),
            number =>
            {
                Strategy strategy = Strategies.Named(name).WithFormulation(Formulations.Numbered(number, 0.1));
                var result = Optimizer.Minimize(problem, Awkward, new() { MaxEvaluations = 20 }, strategy);
                Assert.Equal(20, result.Evaluations);
                Assert.InRange(result.Best!.Objective, -1.5, 0.9);
            }
        );
    }

    [Fact]
    public void A_users_own_model_and_formulation_compose_in_one_line_and_any_model_orders_the_poll()
    {
        var cautious = new Formulation("cautious", (p, _) => [p.Mean[0] + p.Deviation[0]]);
        Strategy strategy = Strategies.Guided(new PolynomialModel(2), cautious) with
        {
            Ordering = Orderings.ByModel(new PolynomialModel(2)),
        };
        Problem problem = Problem
            .Within([-10], [10])
            .Knowing(((double[])[-8, -2, 9]).Select(x => new Evaluation([x], Outcome.Of(Math.Pow(x - 2, 2)))));

        Assert.Equal(2, Mads.Search(Mads.Start(problem, strategy)).Candidates[0].X[0], 1e-4);
        Assert.Equal([0.0, -4.0], Mads.Poll(Mads.Start(problem, strategy)).Candidates.Select(c => c.X[0]));
    }

    [Fact]
    public void The_training_set_stays_bounded_in_a_long_history()
    {
        var known = new Draw(10, 1).Points(10_000).Select(x => new Evaluation(x, Outcome.Of(x.Sum())));
        State state = Mads.Start(
            new Problem(Enumerable.Repeat(Variable.Real(-1, 1), 10)).Knowing(known),
            Strategies.Ensemble
        );
        Assert.Equal((88, 88), (TrainingSet.Near(state)!.Samples.Count, TrainingSet.Wide(state)!.Samples.Count));
    }
}
