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
    internal double[] Direction(int dimension)
    {
        double[] direction = Vec.Of(dimension, _ => Normal());
        return direction.Times(1 / direction.Norm());
    }

    internal int[] Permutation(int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        for (int i = count - 1; i > 0; i--)
        {
            int other = Below(i + 1);
            (order[i], order[other]) = (order[other], order[i]);
        }

        return order;
    }

    private ulong NextBits()
    {
        ulong z = (ulong)(Position += unchecked((long)0x9E3779B97F4A7C15));
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
