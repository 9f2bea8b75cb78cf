namespace SurrogateMads;

/// <summary>The predictive distribution of one output Y.</summary>
internal interface ILaw
{
    /// <summary>P[Y ≤ value].</summary>
    LogNumber Cdf(double value);

    /// <summary>E[max(value - Y, 0)].</summary>
    LogNumber Shortfall(double value);
}

internal sealed record CertainLaw(double Mean) : ILaw
{
    public LogNumber Cdf(double value) => Mean <= value ? 1 : 0;

    public LogNumber Shortfall(double value) => Math.Max(value - Mean, 0);
}

internal sealed record NormalLaw(double Mean, double Deviation) : ILaw
{
    public LogNumber Cdf(double value) => Tails.NormalCdf((value - Mean) / Deviation);

    public LogNumber Shortfall(double value) => Deviation * Tails.NormalShortfall((value - Mean) / Deviation);
}

/// <summary>
/// The substitutes of Audet, Le Digabel and Saltet (2022), section 3.3, for a model with no distribution. The shortfall
/// is negative from about 1.5 deviations below the mean, as the paper's formula is.
/// </summary>
internal sealed record SigmoidLaw(double Mean, double Deviation, double Steepness) : ILaw
{
    public LogNumber Cdf(double value) => Tails.Sigmoid(Steepness * (value - Mean) / Deviation);

    public LogNumber Shortfall(double value)
    {
        double t = (value - Mean) / Deviation;
        return Deviation * (t * Tails.Sigmoid(t) + new LogNumber(-t * t / 2));
    }
}

/// <summary>A mixture of Student-t distributions, whose weights sum to 1.</summary>
internal sealed record StudentMixture((double Weight, double Mean, double Scale, double Freedom)[] Parts) : ILaw
{
    public LogNumber Cdf(double value) =>
        Parts.Aggregate(
            (LogNumber)0,
            (sum, t) => sum + t.Weight * Tails.StudentCdf((value - t.Mean) / t.Scale, t.Freedom)
        );

    public LogNumber Shortfall(double value) =>
        Parts.Aggregate(
            (LogNumber)0,
            (sum, t) => sum + t.Weight * t.Scale * Tails.StudentShortfall((value - t.Mean) / t.Scale, t.Freedom)
        );
}
