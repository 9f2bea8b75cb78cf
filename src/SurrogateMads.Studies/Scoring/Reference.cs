namespace SurrogateMads.Studies;

/// <summary>The objective values between which progress on a problem is measured. Compared by value.</summary>
/// <param name="Start">
/// The value at the start. Where that is infeasible, the worst of the peers' first feasible values, and at least 10%
/// above <paramref name="Best"/>.
/// </param>
/// <param name="Best">The best feasible value known.</param>
public sealed record Reference(double Start, double Best)
{
    /// <summary>The greatest objective that meets a tolerance (Moré and Wild, 2009).</summary>
    public double Target(double tolerance) => Best + tolerance * (Start - Best);
}
