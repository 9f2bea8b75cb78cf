using static System.FormattableString;

namespace SurrogateMads;

/// <summary>
/// Turns the members' errors into weights that sum to 1. Where every error is 0, the weights are equal. Immutable.
/// </summary>
public sealed class Weighting
{
    private readonly Func<double[], double[]> shares;

    private Weighting(Func<double[], double[]> shares) => this.shares = shares;

    /// <summary>In proportion to the total error less the member's own (Goel et al., 2007).</summary>
    public static Weighting TotalLessOwn { get; } = new(errors => Array.ConvertAll(errors, own => errors.Sum() - own));

    /// <summary>All to the member with the least error, shared among ties.</summary>
    public static Weighting Best { get; } =
        new(errors => Array.ConvertAll(errors, own => own == errors.Min() ? 1.0 : 0));

    /// <summary>
    /// <see cref="TotalLessOwn"/> among the best few, or equal among more than that if they tie for the least error
    /// (Audet, Le Digabel and Saltet, 2022). At least two weights are positive.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is less than 2.</exception>
    public static Weighting NBest(int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 2);
        return new(errors =>
        {
            if (Best.shares(errors) is var ties && ties.Sum() > count)
                return ties;
            int[] chosen = [.. Enumerable.Range(0, errors.Length).OrderBy(k => errors[k]).Take(count)];
            double[] own = TotalLessOwn.shares(Array.ConvertAll(chosen, k => errors[k]));
            return (own.Count(share => share > 0) < 2 ? Vec.Filled(own.Length, 1) : own).Scattered(
                chosen,
                errors.Length
            );
        });
    }

    /// <summary>In proportion to (error + α mean error)^β (Goel et al., 2007).</summary>
    /// <exception cref="ArgumentException">Alpha is not between 0 and 1, or beta is not negative.</exception>
    public static Weighting Power(double alpha = 0.05, double beta = -1) =>
        alpha is > 0 and < 1 && beta < 0
            ? new(errors =>
                Array.ConvertAll(
                    errors,
                    own => Math.Pow((own + alpha * errors.Average()) / (errors.Min() + alpha * errors.Average()), beta)
                )
            )
            : throw new ArgumentException(
                Invariant($"This weighting needs 0 < alpha < 1 and beta < 0, not {alpha} and {beta}.")
            );

    /// <summary>The weights for these errors.</summary>
    /// <exception cref="ArgumentException">There is no error, or one is negative or not finite.</exception>
    public Point Weights(Point errors)
    {
        if (errors.Count == 0 || !errors.All(error => error is >= 0 and < double.PositiveInfinity))
            throw new ArgumentException($"Errors must be finite and at least 0, not {errors}.");
        double[] raw = shares(errors.ToArray());
        return Point.Own(
            raw.Sum() is > 0 and var total ? raw.Times(1 / total) : Vec.Filled(raw.Length, 1.0 / raw.Length)
        );
    }
}
