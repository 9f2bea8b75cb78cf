namespace SurrogateMads;

/// <summary>Chooses the poll's directions. An implementation is an immutable value.</summary>
public interface IPoll
{
    /// <summary>
    /// Displacements from the centre that positively span the free variables. Each should be a whole number of mesh
    /// steps and lie within the frame.
    /// </summary>
    IReadOnlyList<Point> Directions(StepContext context);
}
