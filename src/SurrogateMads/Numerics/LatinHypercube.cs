namespace SurrogateMads.Toolkit;

/// <summary>The design of McKay, Beckman and Conover (1979): each coordinate visits each of its strata once.</summary>
public static class LatinHypercube
{
    /// <summary>So many points in a box.</summary>
    public static double[][] Sample(int count, double[] lower, double[] upper, RandomSource random)
    {
        int[][] strata = [.. lower.Select(_ => random.Permutation(count))];
        return Vec.Rows(
            count,
            k => Vec.Of(lower.Length, i => lower[i] + (upper[i] - lower[i]) * (strata[i][k] + random.Uniform()) / count)
        );
    }
}
