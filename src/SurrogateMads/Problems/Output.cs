namespace SurrogateMads;

/// <summary>What one of the blackbox's outputs means. A constraint holds when its value is at most 0.</summary>
public enum Output
{
    /// <summary>The value to minimise.</summary>
    Objective,

    /// <summary>A constraint that points may violate on the way to the solution.</summary>
    ProgressiveBarrier,

    /// <summary>A constraint whose violation rejects the point, once any point satisfies all of its kind.</summary>
    ExtremeBarrier,

    /// <summary>Recorded, and not optimised. It may be NaN.</summary>
    Extra,
}
