namespace SurrogateMads;

/// <summary>What a model expects at one point. Immutable.</summary>
/// <remarks>
/// Its outputs are taken to be independent and normal, unless it comes from a model with a law of its own.
/// </remarks>
public sealed class Prediction
{
    private readonly Func<Point>? deviation;

    /// <summary>A prediction with these means and standard deviations; without the latter, a certain one.</summary>
    /// <exception cref="ArgumentException">Their lengths differ.</exception>
    public Prediction(Point mean, Point? deviation = null)
    {
        (Mean, Deviation) = (mean, deviation ?? Point.Own(new double[mean.Count]));
        if (Deviation.Count != mean.Count)
            throw new ArgumentException($"A prediction has {mean.Count} means and {Deviation.Count} deviations.");
    }

    /// <summary>
    /// A prediction whose deviations, often the greater part of the work, are computed if they are read.
    /// </summary>
    internal Prediction(double[] mean, Func<double[]> deviation) =>
        (Mean, this.deviation) = (Point.Own(mean), () => Point.Own(deviation()));

    /// <summary>The predicted value of each output.</summary>
    public Point Mean { get; }

    /// <summary>The uncertainty of each output, as a standard deviation; 0 from a model that has none.</summary>
    public Point Deviation => field ??= deviation!();

    /// <summary>The law of an output with a deviation, where it is not normal.</summary>
    internal Func<int, double, ILaw>? Laws { get; init; }

    /// <summary>The predictive distribution function of one output.</summary>
    public double ProbabilityAtMost(double value, int output = 0) => LawOf(output).Cdf(value).Value;

    /// <summary>The means and the deviations.</summary>
    public override string ToString() => $"{Mean} ± {Deviation}";

    /// <summary>One prediction from one output of each of several.</summary>
    internal static Prediction Joined((Prediction From, int Output)[] parts) =>
        new(
            Array.ConvertAll(parts, part => part.From.Mean[part.Output]),
            () => Array.ConvertAll(parts, part => part.From.Deviation[part.Output])
        )
        {
            Laws = (j, _) => parts[j].From.LawOf(parts[j].Output),
        };

    internal ILaw LawOf(int output) =>
        !(Deviation[output] > 0)
            ? new CertainLaw(Mean[output])
            : Laws?.Invoke(output, Deviation[output]) ?? new NormalLaw(Mean[output], Deviation[output]);
}
