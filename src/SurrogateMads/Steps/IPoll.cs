namespace SurrogateMads;

/// <summary>Chooses the poll's directions. An implementation is an immutable value.</summary>
public interface IPoll
{
    /// <summary>
    /// Directions with an entry for every variable, which positively span the free ones. Their lengths do not matter:
    /// each is stretched to the frame, and then rounded to the mesh.
    /// </summary>
    IReadOnlyList<Point> Directions(StepContext context);
}
