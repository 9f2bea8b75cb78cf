namespace SurrogateMads;

/// <summary>Chooses the poll's directions. An implementation is an immutable value.</summary>
public interface IPoll
{
    /// <summary>What a strategy's tree calls it.</summary>
    string Name => GetType().Name;

    /// <summary>
    /// Whether it never polls. The mesh then stays, and the run ends when the searches have nothing new.
    /// </summary>
    bool IsAbsent => false;

    /// <summary>
    /// Directions with an entry for every variable, in units of its frame size, which positively span the free ones.
    /// Each is stretched to the edge of the frame, and then rounded to the mesh.
    /// </summary>
    IReadOnlyList<Point> Directions(StepContext context);
}
