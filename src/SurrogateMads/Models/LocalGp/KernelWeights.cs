namespace SurrogateMads;

/// <summary>
/// The terms of the kernel Matérn 5/2 + Linear (u·v) + Square (u·v)², and the nugget on its diagonal.
/// </summary>
internal readonly record struct KernelWeights(double Linear, double Square, double Nugget)
{
    /// <summary>A first model is mostly linear, with about as much curvature as detail, and little noise.</summary>
    public static KernelWeights First => new(55, 0.37, 6e-6);

    /// <summary>The same where there is noise, which may then outweigh all detail.</summary>
    public static KernelWeights Noisy => new(55, 0.37, 0.03) { MostNugget = 10 };

    /// <summary>Without noise, a larger nugget would give up on a function that is only rough.</summary>
    private double MostNugget { get; init; } = 0.14;

    /// <summary>
    /// With the logarithms moved by the first three of these changes, within what doubles can factor.
    /// </summary>
    public KernelWeights Moved(ReadOnlySpan<double> changes) =>
        new(
            Math.Clamp(Linear * Math.Exp(changes[0]), 1e-3, 1.2e6),
            Math.Clamp(Square * Math.Exp(changes[1]), 7e-3, 1.2e6),
            Math.Clamp(Nugget * Math.Exp(changes[2]), 1.4e-11, MostNugget)
        )
        {
            MostNugget = MostNugget,
        };

    /// <summary>The prior variance at a point of this squared length, without the nugget.</summary>
    public double Variance(double square) => 1 + (Linear + Square * square) * square;
}
