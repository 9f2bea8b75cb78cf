namespace SurrogateMads;

/// <summary>The built-in searches.</summary>
public static class Searches
{
    /// <summary>After a successful move, tries a longer one in the same direction (Audet and Dennis, 2006).</summary>
    public static ISearch Speculative { get; } = new SpeculativeSearch();

    /// <summary>
    /// Minimises a quadratic model of the objective near each incumbent, subject to quadratic models of the
    /// constraints (Conn and Le Digabel, 2013).
    /// </summary>
    public static ISearch Quadratic { get; } = new QuadraticSearch();

    /// <summary>Latin hypercubes over the bounds, or around the incumbent where there are none.</summary>
    /// <param name="first">The number of points at the first iteration, all of which are evaluated.</param>
    /// <param name="later">The number at each later iteration.</param>
    /// <exception cref="ArgumentOutOfRangeException">A number is negative.</exception>
    public static ISearch LatinHypercube(int first, int later = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegative(later);
        return new LatinHypercubeSearch(first, later);
    }
}
