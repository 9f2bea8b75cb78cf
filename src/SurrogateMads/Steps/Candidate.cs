namespace SurrogateMads;

/// <summary>A point that the algorithm wants evaluated. Immutable, and compared by value.</summary>
/// <param name="X">The point: allowed by the variables, and new unless it is a replicate.</param>
/// <param name="Origin">The step that proposed it: one of <see cref="Origins"/>, or a search's name.</param>
/// <param name="Anchor">
/// The evaluated point from which it is a whole number of mesh steps; null for a start point.
/// </param>
public sealed record Candidate(Point X, string Origin, Point? Anchor);

/// <summary>What a step returns. Immutable.</summary>
/// <param name="State">The state from which to go on.</param>
/// <param name="Candidates">The points to evaluate, most promising first.</param>
public sealed record Proposal(State State, ImmutableArray<Candidate> Candidates);
