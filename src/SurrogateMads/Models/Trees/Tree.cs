namespace SurrogateMads;

/// <summary>
/// A persistent regression tree: a move copies one path, and shares the rest with the tree before it.
/// </summary>
internal abstract class Tree(int depth)
{
    public int Depth => depth;

    /// <summary>The logarithm of this subtree's prior times its leaves' likelihoods.</summary>
    public abstract double LogPosterior { get; }

    public abstract IEnumerable<Leaf> Leaves { get; }

    /// <summary>
    /// The prior probability that a node at this depth splits: α(1 + depth)^-β, with α = 0.95 and β = 2.
    /// </summary>
    protected double SplitPrior => 0.95 / ((1.0 + depth) * (1 + depth));

    public abstract Leaf LeafOf(double[] x);

    /// <summary>
    /// The tree with the sample, after a move at its leaf that is drawn in proportion to its posterior.
    /// </summary>
    public abstract Tree Propagate(TreeSample sample, RandomSource random);

    protected static Tree Draw(Tree[] moves, RandomSource random) =>
        moves[random.Weighted(Array.ConvertAll(moves, move => move.LogPosterior))];
}

internal sealed class Leaf(int depth, TreeSample[] samples, LeafRegression regression) : Tree(depth)
{
    public Leaf(int depth, TreeSample[] samples)
        : this(depth, samples, LeafRegression.Of(samples)) { }

    public TreeSample[] Samples => samples;

    public LeafRegression Regression => regression;

    public override double LogPosterior => Math.Log(1 - SplitPrior) + regression.LogLikelihood;

    public override IEnumerable<Leaf> Leaves => [this];

    public override Leaf LeafOf(double[] x) => this;

    public override Tree Propagate(TreeSample sample, RandomSource random) => Draw(Moves(sample, random), random);

    /// <summary>
    /// Stay, and where it is possible grow: a split on a random variable, uniform where both sides are large enough.
    /// </summary>
    public Tree[] Moves(TreeSample sample, RandomSource random)
    {
        TreeSample[] all = [.. samples, sample];
        var stay = new Leaf(Depth, all, new(regression.Products.Plus(sample.Products)));
        int least = regression.LeastCount,
            variable = random.Below(sample.X.Length);
        if (all.Length < 2 * least)
            return [stay];

        double[] positions = Array.ConvertAll(all, s => s.X[variable]);
        Array.Sort(positions);
        double at = double.Lerp(positions[least - 1], positions[^least], random.Uniform());
        TreeSample[] left = Array.FindAll(all, s => s.X[variable] <= at),
            right = Array.FindAll(all, s => s.X[variable] > at);
        return Math.Min(left.Length, right.Length) < least
            ? [stay]
            : [stay, new Branch(Depth, variable, at, new Leaf(Depth + 1, left), new Leaf(Depth + 1, right))];
    }
}

internal sealed class Branch(int depth, int variable, double at, Tree left, Tree right) : Tree(depth)
{
    public override double LogPosterior => Math.Log(SplitPrior) + left.LogPosterior + right.LogPosterior;

    public override IEnumerable<Leaf> Leaves => left.Leaves.Concat(right.Leaves);

    public override Leaf LeafOf(double[] x) => ChildOf(x).LeafOf(x);

    public override Tree Propagate(TreeSample sample, RandomSource random)
    {
        if (ChildOf(sample.X) is not Leaf leaf)
            return With(ChildOf(sample.X).Propagate(sample, random));

        // Pruning merges the leaf with everything under its sibling.
        var pruned = new Leaf(Depth, [.. Leaves.SelectMany(each => each.Samples), sample]);
        return Draw([.. leaf.Moves(sample, random).Select(With), pruned], random);

        Tree With(Tree child) =>
            sample.X[variable] <= at
                ? new Branch(Depth, variable, at, child, right)
                : new Branch(Depth, variable, at, left, child);
    }

    private Tree ChildOf(double[] x) => x[variable] <= at ? left : right;
}
