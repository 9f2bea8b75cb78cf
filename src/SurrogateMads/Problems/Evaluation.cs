namespace SurrogateMads;

/// <summary>A point, and what the blackbox gave there. Immutable, and compared by value.</summary>
/// <param name="X">The point, with every coordinate, the fixed ones too.</param>
/// <param name="Outcome">The outputs, or the failure.</param>
public sealed record Evaluation(Point X, Outcome Outcome);
