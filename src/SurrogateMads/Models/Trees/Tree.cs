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
    public abstract Tree Propagate(Arrival arrival, RandomSource random);

    protected static Tree Draw(Tree[] moves, RandomSource random) =>
        moves[random.Weighted(Array.ConvertAll(moves, move => move.LogPosterior))];
}

/// <summary>A sample on its way through a cloud, whose trees share most nodes, and so the work on them.</summary>
internal sealed class Arrival(TreeSample sample)
{
    private readonly Dictionary<Tree, Leaf> merged = [];

    public TreeSample Sample => sample;

    /// <summary>One leaf with the sample and all those under a node: to stay at a leaf, or to prune a branch.</summary>
    public Leaf MergedWith(Tree node)
    {
        if (merged.TryGetValue(node, out Leaf? known))
            return known;
        (List<TreeSample> samples, double[] products) = ([], [.. sample.Products]);
        foreach (Leaf leaf in node.Leaves)
        {
            samples.AddRange(leaf.Samples);
            products.AddScaled(leaf.Regression.Products, 1);
        }

        return merged[node] = new(node.Depth, [.. samples, sample], new(products));
    }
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

    public override Tree Propagate(Arrival arrival, RandomSource random) => Draw(Moves(arrival, random), random);

    /// <summary>
    /// Stay, and where it is possible grow: a split on a random variable, uniform where both sides are large enough.
    /// </summary>
    public Tree[] Moves(Arrival arrival, RandomSource random)
    {
        Leaf stay = arrival.MergedWith(this);
        TreeSample[] all = stay.Samples;
        int least = regression.LeastCount,
            variable = random.Below(all[0].X.Length);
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

    public override Tree Propagate(Arrival arrival, RandomSource random)
    {
        Tree own = ChildOf(arrival.Sample.X);
        return own is Leaf leaf
            ? Draw([.. leaf.Moves(arrival, random).Select(With), arrival.MergedWith(this)], random)
            : With(own.Propagate(arrival, random));

        Branch With(Tree child) =>
            own == left ? new(Depth, variable, at, child, right) : new(Depth, variable, at, left, child);
    }

    private Tree ChildOf(double[] x) => x[variable] <= at ? left : right;
}
