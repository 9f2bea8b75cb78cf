namespace SurrogateMads;

/// <summary>Turns a model's prediction into the subproblem that a search solves. Immutable.</summary>
/// <remarks>
/// A search standardises the outputs before it fits them, so a formulation sees f_min as 0 and each spread as 1.
/// <see cref="Formulations"/> has the published ones.
/// </remarks>
/// <param name="Name">What results call it.</param>
/// <param name="Subproblem">
/// From a prediction and f_min: the value to minimise, followed by any values that must be at most 0.
/// </param>
public sealed record Formulation(string Name, Func<Prediction, double, Point> Subproblem)
{
    /// <summary>The name, with the meaning of a published formulation's number.</summary>
    public override string ToString() =>
        Name.Split(' ') is [['S', 'P', _] kind, var lambda] ? $"{kind}(λ = {lambda})" : Name;
}
