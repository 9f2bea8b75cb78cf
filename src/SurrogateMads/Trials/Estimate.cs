using MathNet.Numerics.Distributions;

namespace SurrogateMads;

/// <summary>
/// The result of a noisy problem: a point's mean outputs over draws that had no part in choosing it. Immutable.
/// </summary>
/// <param name="Mean">The point, with those means as its outputs.</param>
/// <param name="StandardError">The standard error of the mean objective.</param>
/// <param name="Draws">The number of draws.</param>
public sealed record Estimate(Trial Mean, double StandardError, int Draws)
{
    /// <summary>The 95% interval of the mean objective is this much to either side, by Student's t.</summary>
    public double Margin => StandardError * StudentT.InvCDF(0, 1, Math.Max(1, Draws - 1), 0.975);
}
