namespace SurrogateMads;

/// <summary>Whether equal differences of a variable matter alike, or equal ratios.</summary>
public enum VariableScale
{
    /// <summary>Chosen from the bounds and the start. <see cref="Problem.IsLogarithmic"/> tells the choice.</summary>
    Automatic,

    /// <summary>Differences.</summary>
    Linear,

    /// <summary>Ratios: the run works in the logarithm, and the blackbox still receives the value itself.</summary>
    Logarithmic,
}
