namespace SurrogateMads.Studies;

/// <summary>Another solver's recorded runs on a suite. Immutable.</summary>
/// <remarks>
/// Each peer ran once on each problem, untuned, and was not restarted when it stopped; for a randomised one that is a
/// rough figure. All but NOMAD were given 1e30 for a failed evaluation. The counts do not depend on the machine.
/// </remarks>
/// <param name="Version">The package that ran, with its version where that was recorded.</param>
/// <param name="Method">The algorithm and its settings.</param>
/// <param name="Scorecard">Its scores.</param>
public sealed record Peer(string Version, string Method, Scorecard Scorecard)
{
    /// <summary>What tables call it.</summary>
    public string Name => Scorecard.Solver;
}
