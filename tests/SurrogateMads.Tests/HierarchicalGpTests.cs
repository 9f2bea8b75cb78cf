using MathNet.Numerics.LinearAlgebra;

namespace SurrogateMads.Tests;

public class HierarchicalGpTests
{
    [Seeded(MaxTest = 30)]
    public void The_kernel_is_the_notes_and_semi_definite_and_the_update_equals_a_model_from_scratch(Draw draw)
    {
        var plane = new Draw(2, draw.Seed);
        double[][] design = LatinHypercube.Sample(12, [-1, -1], [1, 1], new(draw.Seed));
        LayeredProcess process = LayeredProcess.Bases(design, [plane.Vector(12)])[0];
        foreach (double radius in (double[])[0.2, 0.05])
        {
            double[] centre = plane.Vector();
            process = process.Add(Vec.Rows(3, _ => centre.Plus(plane.Vector(), radius)), plane.Vector(3));
        }

        double[][] points = [.. process.Points, plane.Vector(), process.Points[^1].Plus([0.01, 0.01])];
        var kernel = Matrix<double>.Build.Dense(
            points.Length,
            points.Length,
            (a, b) => Kernel(process, points[a], points[b])
        );
        Assert.InRange(kernel.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real), -1e-9, double.MaxValue);

        int count = process.Points.Length;
        var system = (
            kernel.SubMatrix(0, count, 0, count) + LayeredProcess.Nugget * Matrix<double>.Build.DenseIdentity(count)
        ).LU();
        Vector<double> values = Oracles.Column(process.Values);
        double deviance =
            count * Math.Log(process.Variance)
            + system.U.Diagonal().Sum(pivot => Math.Log(Math.Abs(pivot)))
            + values * system.Solve(values) / process.Variance;
        Assert.Equal(deviance, process.Deviance, 1e-4 * (1 + Math.Abs(deviance)));
        foreach (int probe in (int[])[count, count + 1])
        {
            Vector<double> toSamples = kernel.Row(probe).SubVector(0, count);
            var (ours, toItself) = process.KernelAt(points[probe]);
            double variance = process.Variance * (kernel[probe, probe] - toSamples * system.Solve(toSamples));
            Assert.Equal(toSamples * system.Solve(values), process.Mean(ours), 1e-5);
            Assert.Equal(variance, Math.Pow(process.Deviation(ours, toItself), 2), 1e-6 * process.Variance);
        }
    }

    [Fact]
    public void A_cluster_resolves_a_fine_scale_better_than_kriging_and_barely_moves_far_predictions()
    {
        Point[] design = [.. LatinHypercube.Sample(60, [-1, -1], [1, 1], new(1)).Select(x => Point.Of(x))];
        Point[] cluster = [.. LatinHypercube.Sample(30, [0.42, 0.42], [0.58, 0.58], new(2)).Select(x => Point.Of(x))];
        var before = new HierarchicalGpFit(new(design, design.Select(TwoScales)));
        HierarchicalGpFit after = before.Add(new(cluster, cluster.Select(TwoScales)));
        IPredictor kriging = new KrigingModel().Fit(
            new(design.Concat(cluster), design.Concat(cluster).Select(TwoScales))
        );

        Point[] near = [.. new Draw(2, 3).Points(200).Select(d => Point.Of(0.5 + 0.05 * d[0], 0.5 + 0.05 * d[1]))];
        double Error(IPredictor fit) =>
            Math.Sqrt(near.Average(x => Math.Pow(fit.Predict(x).Mean[0] - TwoScales(x), 2)));
        Assert.True(Error(after) < Error(kriging), $"{Error(after)} against {Error(kriging)}");
        Assert.InRange(after.Amplitudes()[0], 1e-12, 1e3);

        double Moved(Point x) => Math.Abs(after.Predict(x).Mean[0] - before.Predict(x).Mean[0]);
        Assert.All(
            new Draw(2, 4).Points(50).Where(x => x.Sum() < -0.3),
            x => Assert.InRange(Moved(x), 0, Moved([0.5, 0.5]) / 30)
        );
    }

    [Theory, InlineData(0, false), InlineData(0.3, true)]
    public void A_fit_keeps_close_samples_apart_from_its_base_only_if_they_show_a_finer_scale(double dip, bool isApart)
    {
        double[] xs = [.. Vec.Of(9, k => -1 + 0.25 * k), .. Vec.Of(7, k => 0.02 * (k + 2))];
        double F(double x) => Math.Sin(4 * x) - dip * Math.Exp(-Math.Pow((x - 0.1) / 0.03, 2));

        var fit = (HierarchicalGpFit)new HierarchicalGpModel().Fit(new(xs.Select(x => Point.Of(x)), xs.Select(F)));

        Assert.Equal(isApart, fit.Amplitudes().Count > 0);
        double[] errors = Vec.Of(81, k => F(k / 40.0 - 1) - fit.Predict([k / 40.0 - 1]).Mean[0]);
        Assert.InRange(errors.MaxNorm(), 0, 0.003 + dip / 10);
    }

    [Fact]
    public void The_homotopy_gives_a_local_and_a_global_candidate_where_Phi_is_flat()
    {
        // The mean is least at -0.5, and the doubt greatest at 0.8. Every u is below -300.
        var fit = new Given(x =>
            new([Math.Pow(x + 0.5, 2) / 100], [1e-6 * (1 + 3 * Math.Exp(-50 * Math.Pow(x - 0.8, 2)))])
        );
        var candidates = new Homotopy(fit, [-1], [1]).Solve(LatinHypercube.Sample(20, [-1], [1], new(1)), range: 1);
        Assert.Equal([-0.5, 0.8], candidates.Select(u => Math.Round(u[0], 1)));
    }

    [Fact]
    public void An_expensive_constraint_takes_the_two_stages()
    {
        double[][] starts = LatinHypercube.Sample(20, [-1], [1], new(1));
        var reachable = new Homotopy(new Given(x => new([x, -x], [0, 0.3])), [-1], [1]).Solve(starts, 1);
        Assert.Equal([0, Math.Round(1.2816 * 0.3, 3)], reachable.Select(u => Math.Round(u[0], 3)));

        var unreachable = new Homotopy(new Given(x => new([x, 2 - x], [0, 0.3])), [-1], [1]).Solve(starts, 1);
        Assert.Equal(1, Assert.Single(unreachable)[0], 1e-6);
    }

    /// <summary>A bowl, with a narrow rippled well at its bottom.</summary>
    private static double TwoScales(Point x)
    {
        double square = x.Sum(c => (c - 0.5) * (c - 0.5));
        return square + 0.3 * Math.Sin(2 * x[0]) - 0.2 * Math.Exp(-square / 0.003) * Math.Cos(40 * (x[0] - 0.5));
    }

    private static double Kernel(LayeredProcess process, double[] x, double[] y)
    {
        static double Gauss(double[] a, double[] b, double length) =>
            Math.Exp(-Math.Pow(a.Distance(b) / length, 2) / 2);
        return Gauss(x, y, process.Length)
            + process.Layers.Sum(layer =>
            {
                Vector<double> To(double[] point) =>
                    Oracles.Column(layer.Centres.Select(z => Gauss(z, point, layer.Length)));
                return layer.Amplitude * To(x) * Oracles.Rows(layer.Centres.Select(To)).Solve(To(y));
            });
    }

    private sealed record Given(Func<double, Prediction> At) : IPredictor
    {
        public Prediction Predict(Point x) => At(x[0]);
    }
}
