namespace SurrogateMads.Tests;

/// <summary>The parts of the surrogate management framework.</summary>
public class PatternSearchTests
{
    private static readonly Problem Square = Problem.Within([0, 0], [10, 10]);

    [Seeded]
    public void The_spline_is_exact_on_a_cubic_and_on_fewer_points_on_a_parabola(Draw draw)
    {
        double[] c = draw.Vector(4);
        Point[] points = [.. Enumerable.Range(0, draw.Dimension + 2).Select(k => Point.Of(k + 0.4 * draw.Number()))];
        double Cubic(Point x) => c[0] + x[0] * (c[1] + x[0] * (c[2] + (points.Length > 3 ? c[3] * x[0] : 0)));
        IPredictor fit = new SplineInterpolant().Fit(new(points, points.Select(Cubic)));
        Assert.All((double[])[-1, 0.5, 1.7, 9], x => Assert.Equal(Cubic([x]), fit.Predict([x]).Mean[0], 1e-7));
    }

    [Seeded]
    public void The_radial_interpolant_interpolates_even_with_a_repeated_point(Draw draw, bool repeats)
    {
        Point[] points = [.. draw.Points(8).Select((x, k) => Point.Of([x[0] / 3 + k, .. x.Skip(1)]))];
        points = repeats ? [.. points, points[0]] : points;
        IPredictor fit = new RadialInterpolant().Fit(new(points, points.Select(x => Math.Sin(x.Sum()))));
        Assert.All(points, x => Assert.Equal(Math.Sin(x.Sum()), fit.Predict(x).Mean[0], 1e-5));
    }

    [Fact]
    public void In_one_variable_the_radial_interpolant_is_MathNets_natural_spline()
    {
        double[] t = [0, 1, 2.5, 3, 5],
            y = [1, -1, 0.5, 2, 0];
        IPredictor fit = new RadialInterpolant().Fit(new(t.Select(x => Point.Of(x)), y));
        Assert.Equal(
            MathNet.Numerics.Interpolation.CubicSpline.InterpolateNatural(t, y).Interpolate(1.7),
            fit.Predict([1.7]).Mean[0],
            1e-10
        );
    }

    [Fact]
    public void The_mesh_is_the_frame_and_never_grows_and_the_run_starts_with_a_Latin_hypercube()
    {
        State first = Mads.Start(Square.StartingAt([9, 9]), Strategies.Smf, stopping: new() { MaxEvaluations = 60 });
        State[] states = [.. Optimizer.States(first, x => Outcome.Of(Math.Abs(x[0] - 1.23) + Math.Cos(x[1])))];
        Assert.All(states, state => Assert.Equal(state.Mesh.FrameSize, state.Mesh.Size));
        Assert.All(
            states.Zip(states.Skip(1)),
            pair => Assert.InRange(pair.Second.Mesh.Size[0], 0, pair.First.Mesh.Size[0])
        );
        Assert.All(states[^1].History.Skip(1).Take(6), trial => Assert.Equal("latin-hypercube", trial.Origin));
    }

    [Fact]
    public void The_fixed_basis_has_three_directions_inside_and_conforms_at_a_bound()
    {
        Assert.Equal(
            [
                [1, 0],
                [0, 1],
                [-1, -1],
            ],
            Polls.Simplex.Directions(At([5, 5]))
        );
        Assert.Equal(
            [
                [1, 0],
                [0, 1],
                [-1, 0],
                [0, -1],
            ],
            Polls.Simplex.Directions(At([0, 5]))
        );
    }

    [Fact]
    public void A_gradient_orders_and_prunes_the_poll_as_far_as_it_is_known()
    {
        Assert.Equal(
            [
                [0, 1],
                [-1, 0],
            ],
            Polls.Pruned(Polls.Coordinate, _ => [1, -3]).Directions(At([5, 5]))
        );
        Assert.Equal(
            [
                [0, 1],
                [-1, 0],
                [0, -1],
            ],
            Polls.Pruned(Polls.Coordinate, _ => [1, double.NaN]).Directions(At([5, 5]))
        );
        Assert.Equal(4, Polls.Pruned(Polls.Coordinate, _ => throw new IOException()).Directions(At([5, 5])).Count);
        Assert.Equal(
            [
                [5, 6],
                [4, 5],
                [6, 5],
            ],
            Orderings
                .ByGradient(_ => [1, -3])
                .Order(
                    At([5, 5]),
                    [
                        [6, 5],
                        [4, 5],
                        [5, 6],
                    ]
                )
        );
    }

    [Fact]
    public void Strawman_finds_the_minimum_of_a_parabola()
    {
        var result = Optimizer.Minimize(
            Problem.Within([-10], [10]),
            x => Math.Pow(x[0] - 3, 2),
            strategy: Strategies.Strawman
        );
        Assert.Equal(3, result.Best!.X[0], 1e-5);
    }

    private static StepContext At(Point centre) =>
        new(Mads.Start(Square.Knowing(new Evaluation(centre, Outcome.Of(0))), Strategies.Smf));
}
