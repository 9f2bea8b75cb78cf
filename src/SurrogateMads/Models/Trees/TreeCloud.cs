using MathNet.Numerics.Distributions;

namespace SurrogateMads;

/// <summary>The particles of one standardised output. Immutable.</summary>
internal sealed record TreeCloud(DynamicTreeModel Model)
{
    private Tree[] Trees { get; init; } = [];

    public double MeanLeaves => Trees.Average(tree => tree.Leaves.Count());

    /// <summary>Particle learning: resample by how well each tree foresaw the sample, then let each move.</summary>
    public TreeCloud Learn(double[] x, double y, RandomSource random)
    {
        var sample = new TreeSample(x, y, Model.Leaves);
        if (Trees.Length == 0)
            return this with { Trees = [.. Enumerable.Repeat(new Leaf(0, [sample]), Model.Particles)] };

        var arrival = new Arrival(sample);

        // Until a root is large enough to split, every tree is the same.
        if (Trees[0] is Leaf root && root.Samples.Length + 1 < 2 * root.Regression.LeastCount)
            return this with { Trees = [.. Enumerable.Repeat(root.Propagate(arrival, random), Model.Particles)] };

        double[] foresight = Array.ConvertAll(
            Trees,
            tree =>
            {
                var (mean, scale, freedom) = tree.LeafOf(x).Regression.Predict(x);
                return StudentT.PDFLn(mean, scale, freedom, y);
            }
        );
        return this with { Trees = [.. random.Resample(foresight).Select(k => Trees[k].Propagate(arrival, random))] };
    }

    /// <summary>The mixture over the particles, in the output's own units.</summary>
    public StudentMixture Predict(double[] x, double offset, double unit) =>
        new([
            // Leaves that hold the same samples, in whichever tree, have the same likelihood and give the same law.
            .. Trees
                .Select(tree => tree.LeafOf(x).Regression)
                .GroupBy(regression => regression.LogLikelihood)
                .Select(same =>
                {
                    var (mean, scale, freedom) = same.First().Predict(x);
                    return ((double)same.Count() / Trees.Length, offset + unit * mean, unit * scale, freedom);
                }),
        ]);
}
