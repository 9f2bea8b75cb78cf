using BenchmarkDotNet.Attributes;

namespace SurrogateMads.Benchmarks;

/// <summary>
/// Ten more points for a model of 1,000 in 10 variables: as a cluster of the hierarchical GP, or by kriging anew.
/// </summary>
public class ClusterUpdate
{
    private readonly Samples design = Draw(1000, 1),
        cluster = Draw(10, 0.05);
    private HierarchicalGpFit? fit;

    [GlobalSetup]
    public void FitBase() => fit = new(design);

    [Benchmark]
    public object AddCluster() => fit!.Add(cluster);

    [Benchmark]
    public object RefitKriging() =>
        new KrigingModel().Fit(
            new Samples(design.Points.Concat(cluster.Points), design.Outputs.Concat(cluster.Outputs))
        );

    private static Samples Draw(int count, double radius)
    {
        Point[] points =
        [
            .. LatinHypercube
                .Sample(count, Vec.Filled(10, -radius), Vec.Filled(10, radius), new(count))
                .Select(x => Point.Of(x)),
        ];
        return new(points, points.Select(x => x.Sum(c => c * c + 0.01 * Math.Sin(60 * c))));
    }
}
