using static System.FormattableString;

namespace SurrogateMads;

/// <summary>An evaluation as a run recorded it, with its objective and its constraint violation.</summary>
/// <remarks>Immutable, and compared by value.</remarks>
public sealed record Trial
{
    internal Trial(int index, Evaluation evaluation, string origin, Problem problem)
    {
        (Index, X, Origin) = (index, evaluation.X, origin);
        Outcome = problem.Checked(evaluation.Outcome);
        (Objective, Violation, ExtremeViolation) = Outcome is Outcome.Success(var values)
            ? problem.Assess(values.Span)
            : (double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);
    }

    /// <summary>Its position in the history, from 0.</summary>
    public int Index { get; }

    /// <summary>The point.</summary>
    public Point X { get; }

    /// <summary>The outputs, or the failure. A NaN objective or constraint, or a wrong count, is a failure.</summary>
    public Outcome Outcome { get; }

    /// <summary>The step that proposed it: one of <see cref="Origins"/>, or a search's name.</summary>
    public string Origin { get; }

    /// <summary>The objective f; infinite after a failure.</summary>
    public double Objective { get; }

    /// <summary>
    /// The violation h, the sum of max(c, 0)² over the progressive-barrier constraints. It is infinite after a
    /// failure, or when an extreme-barrier constraint is violated.
    /// </summary>
    public double Violation { get; }

    /// <summary>The same sum over the extreme-barrier constraints; infinite after a failure.</summary>
    public double ExtremeViolation { get; }

    /// <summary>Whether the evaluation succeeded and every constraint is at most 0.</summary>
    public bool IsFeasible => Violation == 0;

    /// <summary>The outputs, or null after a failure.</summary>
    public Point? Values => (Outcome as Outcome.Success)?.Values;

    /// <summary>Orders trials from best to worst: by extreme violation, then violation, then objective.</summary>
    internal (bool, double, double, double) Rank => (Values is null, ExtremeViolation, Violation, Objective);

    internal bool IsBetterThan(Trial other) => Rank.CompareTo(other.Rank) < 0;

    /// <summary>The point with its f and h, or with the cause of its failure.</summary>
    public override string ToString() =>
        Outcome switch
        {
            Outcome.Failure(var reason) => $"failed at {X}: {reason}",
            _ when IsFeasible => Invariant($"f = {Objective} at {X}"),
            _ => Invariant($"f = {Objective}, h = {Violation} at {X}"),
        };
}
