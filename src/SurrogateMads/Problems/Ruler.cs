namespace SurrogateMads.Toolkit;

/// <summary>
/// How a run measures a change of one variable: as a difference, or as the logarithm of a ratio. Meshes, frames and
/// charts are all in these units.
/// </summary>
/// <param name="IsLogarithmic">Whether it measures ratios.</param>
public readonly record struct Ruler(bool IsLogarithmic)
{
    /// <summary>The change from one value to another. On a logarithmic ruler, 0 is infinitely far down.</summary>
    public double Change(double from, double to) => IsLogarithmic ? Math.Log(Math.Max(to, 0) / from) : to - from;

    /// <summary>The value after a change.</summary>
    public double Moved(double from, double change) => IsLogarithmic ? from * Math.Exp(change) : from + change;

    /// <summary>The variable's own units in one of the ruler's, for a small change at this value.</summary>
    public double UnitAt(double value) => IsLogarithmic ? value : 1;
}
