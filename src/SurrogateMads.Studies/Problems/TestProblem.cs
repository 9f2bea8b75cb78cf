namespace SurrogateMads.Studies;

/// <summary>A problem together with a blackbox that is cheap enough to run in-process.</summary>
/// <remarks>Immutable. The blackboxes of <see cref="Suites"/> are pure, and safe to call from any thread.</remarks>
/// <param name="Name">What tables call it; unique within a suite.</param>
/// <param name="Problem">The variables, the outputs and the start.</param>
/// <param name="Blackbox">Gives the objective and then each constraint, or a failure.</param>
public sealed record TestProblem(string Name, Problem Problem, Func<Point, Outcome> Blackbox)
{
    /// <summary>A static surrogate with the same outputs as the blackbox, or null.</summary>
    public Func<Point, Outcome>? Surrogate { get; init; }

    /// <summary>The evaluations that a scored run may spend: 100 (n + 1).</summary>
    public int Budget => Scoring.Groups * (Problem.Dimension + 1);
}
