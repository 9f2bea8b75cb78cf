namespace SurrogateMads;

/// <summary>The named strategies. Each is a short composition of public parts.</summary>
public static class Strategies
{
    /// <summary>OrthoMADS alone (Abramson, Audet, Dennis and Le Digabel, 2009).</summary>
    public static Strategy Mads { get; } = new("mads", [], Polls.Orthogonal, Orderings.LastSuccess);

    /// <summary>MADS with quadratic models in the search and the ordering (Conn and Le Digabel, 2013).</summary>
    public static Strategy Quad { get; } =
        new("quad", [Searches.Speculative, Searches.Quadratic], Polls.Minimal, Orderings.Quadratic);

    /// <summary>What runs when no strategy is given. Its mesh starts so fine that projection spoils no step.</summary>
    public static Strategy Default { get; } =
        new(
            "default",
            [Searches.Portfolio([Searches.Descent, Searches.TrustRegion], [Searches.AxisScan, Searches.Multistart])],
            Polls.Minimal,
            Orderings.Quadratic
        )
        {
            MeshRule = new() { Fineness = 40, Anisotropy = 0.5 },
            Restarts = true,
        };

    /// <summary>Every named strategy.</summary>
    public static ImmutableArray<Strategy> All { get; } = [Default, Mads, Quad];

    /// <summary>The strategy with this name, in any letter case.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static Strategy Named(string name) =>
        All.FirstOrDefault(strategy => strategy.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ArgumentException(
            $"There is no strategy '{name}'. The strategies are {string.Join(", ", All.Select(s => s.Name))}."
        );
}
