namespace SurrogateMads;

/// <summary>Random numbers that depend on a seed alone, on every platform (SplitMix64).</summary>
/// <remarks>
/// A stream changes as it is drawn from, so it lives within one step; the state keeps only its position.
/// Not thread-safe.
/// </remarks>
/// <param name="seed">Where the stream starts.</param>
public sealed class RandomSource(long seed)
{
    /// <summary>The seed of a stream that continues this one.</summary>
    internal long Position { get; private set; } = seed;

    /// <summary>Uniform on [0, 1).</summary>
    public double Uniform() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Uniform on the whole numbers from 0 to <paramref name="count"/> - 1.</summary>
    public int Below(int count) => (int)(Uniform() * count);

    /// <summary>Standard normal, by the Box-Muller transform.</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Uniform())) * Math.Cos(2 * Math.PI * Uniform());

    /// <summary>Uniform on the unit sphere.</summary>
    public double[] Direction(int dimension)
    {
        double[] direction = Vec.Of(dimension, _ => Normal());
        return direction.Times(1 / direction.Norm());
    }

    /// <summary>A position, drawn in proportion to the weights with these logarithms.</summary>
    internal int Weighted(double[] logWeights) => Systematic(logWeights, 1)[0];

    /// <summary>As many positions as weights, each about as often as its weight deserves.</summary>
    internal int[] Resample(double[] logWeights) => Systematic(logWeights, logWeights.Length);

    /// <summary>The numbers from 0 to count - 1, in a random order.</summary>
    public int[] Permutation(int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        for (int i = count - 1; i > 0; i--)
        {
            int other = Below(i + 1);
            (order[i], order[other]) = (order[other], order[i]);
        }

        return order;
    }

    /// <summary>Evenly spaced draws from the cumulative weights, with one random offset.</summary>
    private int[] Systematic(double[] logWeights, int count)
    {
        double largest = logWeights.Max();
        double[] weights = Array.ConvertAll(logWeights, log => Math.Exp(log - largest));
        (double spacing, double offset, double passed, int position) = (weights.Sum() / count, Uniform(), 0, 0);
        var drawn = new int[count];
        for (int k = 0; k < count; drawn[k++] = position)
            while (position < weights.Length - 1 && passed + weights[position] <= (k + offset) * spacing)
                passed += weights[position++];
        return drawn;
    }

    private ulong NextBits()
    {
        ulong z = (ulong)(Position += unchecked((long)0x9E3779B97F4A7C15));
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
