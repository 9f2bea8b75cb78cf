namespace SurrogateMads;

/// <summary>The regression in each leaf of a <see cref="DynamicTreeModel"/>.</summary>
public enum LeafKind
{
    /// <summary>A plane. A leaf then holds at least n + 4 samples.</summary>
    Linear,

    /// <summary>A constant. A leaf then holds at least 4 samples.</summary>
    Constant,
}

/// <summary>
/// Dynamic trees (Taddy, Gramacy and Polson, 2011): a cloud of regression trees for each output, learnt one sample at a
/// time. Each sample resamples the cloud, and each tree then stays, prunes or grows at that sample's leaf.
/// </summary>
public sealed record DynamicTreeModel : IModel
{
    string IModel.Name => "dynatree";

    /// <summary>The regression in each leaf. While there are too few samples for a plane, it is a constant.</summary>
    public LeafKind Leaves { get; init; }

    /// <summary>The number of trees for each output.</summary>
    /// <exception cref="ArgumentException">It is not positive.</exception>
    public int Particles
    {
        get;
        init =>
            field =
                value > 0
                    ? value
                    : throw new ArgumentException($"Dynamic trees need at least one particle, not {value}.");
    } = 100;

    /// <summary>Fixes the random moves, so the same samples give the same fit.</summary>
    public long Seed { get; init; }

    /// <summary>
    /// Learns the samples from last to first. The trees that survive suit the latest samples best, and a search lists
    /// the nearest first.
    /// </summary>
    public IPredictor Fit(Samples samples) =>
        new DynamicTreeFit(this, new(samples.Points.Reverse(), samples.Outputs.Reverse()));
}

/// <summary>
/// A fitted <see cref="DynamicTreeModel"/>. It predicts a new observation, noise included, as a Student-t mixture.
/// Immutable.
/// </summary>
public sealed class DynamicTreeFit : IPredictor
{
    private readonly InputScaling box;
    private readonly (OutputScaling Scaling, TreeCloud Cloud)[] outputs;
    private readonly long randomPosition;

    /// <summary>Learns the samples in their order. They fix the scaling of inputs and outputs.</summary>
    public DynamicTreeFit(DynamicTreeModel model, Samples samples)
    {
        box = InputScaling.UnitBox(samples.X);
        var random = new RandomSource(model.Seed);
        double[][] points = box.Map(samples.X);
        outputs = Array.ConvertAll(
            samples.Y.Transposed(),
            values =>
            {
                var scaling = OutputScaling.Of(values);
                var learnt = points.Zip(scaling.Map(values));
                return (
                    scaling,
                    learnt.Aggregate(new TreeCloud(model), (trees, s) => trees.Learn(s.First, s.Second, random))
                );
            }
        );
        randomPosition = random.Position;
    }

    private DynamicTreeFit(DynamicTreeFit earlier, double[] u, Point values)
    {
        var random = new RandomSource(earlier.randomPosition);
        outputs =
        [
            .. earlier.outputs.Select((o, j) => o with { Cloud = o.Cloud.Learn(u, o.Scaling.Map(values[j]), random) }),
        ];
        (box, randomPosition) = (earlier.box, random.Position);
    }

    /// <summary>The mean number of leaves in one output's trees.</summary>
    public double MeanLeaves(int output = 0) => outputs[output].Cloud.MeanLeaves;

    /// <summary>The fit after one more sample, by one step of particle learning.</summary>
    /// <exception cref="ArgumentException">A length is wrong, or a number is not finite.</exception>
    public DynamicTreeFit Add(Point x, Point values) =>
        values.Count == outputs.Length && x.Concat(values).All(double.IsFinite)
            ? new(this, box.Map(x.Span), values)
            : throw new ArgumentException(
                $"A sample needs a finite point and {outputs.Length} finite outputs, not {x} and {values}."
            );

    /// <inheritdoc/>
    public Prediction Predict(Point x)
    {
        double[] u = box.Map(x.Span);
        StudentMixture[] laws = Array.ConvertAll(
            outputs,
            output => output.Cloud.Predict(u, output.Scaling.Mean, output.Scaling.Spread)
        );
        double[] means = Array.ConvertAll(laws, law => law.Parts.Sum(t => t.Weight * t.Mean));
        double[] deviations = Vec.Of(
            laws.Length,
            j =>
                Math.Sqrt(
                    laws[j]
                        .Parts.Sum(t =>
                            t.Weight
                            * (
                                t.Scale * t.Scale * t.Freedom / (t.Freedom - 2)
                                + (t.Mean - means[j]) * (t.Mean - means[j])
                            )
                        )
                )
        );
        return new(Point.Own(means), Point.Own(deviations)) { Laws = (j, _) => laws[j] };
    }
}
