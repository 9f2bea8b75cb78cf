namespace SurrogateMads.Studies;

/// <summary>The feasible improvements of a run, which are all that its score depends on.</summary>
/// <remarks>Immutable. Fold <see cref="After"/> over a run's outcomes, in the order of evaluation.</remarks>
internal sealed class RunTrace
{
    private readonly int budget;
    private readonly long spentInSurrogateCalls;

    private RunTrace(int budget, long spent, ImmutableList<(int, double)> improvements) =>
        (this.budget, spentInSurrogateCalls, Improvements) = (budget, spent, improvements);

    /// <summary>Each improvement, with the evaluations spent up to and including it.</summary>
    public ImmutableList<(int Evaluations, double Objective)> Improvements { get; }

    /// <summary>The least feasible objective within the budget, or null.</summary>
    public double? Best => Improvements.IsEmpty ? null : Improvements[^1].Objective;

    /// <summary>The trace before any evaluation. It will ignore what comes after the budget.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The budget is negative.</exception>
    public static RunTrace Start(int budget)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(budget);
        return new(budget, 0, []);
    }

    /// <summary>The trace after one more evaluation, whose outputs are the objective and the constraints.</summary>
    public RunTrace After(Outcome outcome)
    {
        long spent = spentInSurrogateCalls + Scoring.SurrogateCallsPerEvaluation;
        long evaluations = spent / Scoring.SurrogateCallsPerEvaluation;
        return evaluations <= budget && outcome is Outcome.Success(var values) && Improves(values)
            ? new(budget, spent, Improvements.Add(((int)evaluations, values[0])))
            : new(budget, spent, Improvements);
    }

    /// <summary>The trace after paying for calls of a static surrogate.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    public RunTrace AfterSurrogateCalls(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return new(budget, spentInSurrogateCalls + count, Improvements);
    }

    /// <summary>The evaluation that first met each of <see cref="Scoring.Tolerances"/>, or null if none did.</summary>
    public ImmutableArray<int?> Hits(Reference reference) =>
        [.. Scoring.Tolerances.Select(reference.Target).Select(FirstAtMost)];

    private int? FirstAtMost(double target) =>
        Improvements.Where(step => step.Objective <= target).Select(step => (int?)step.Evaluations).FirstOrDefault();

    private bool Improves(Point values) =>
        values[0] < (Best ?? double.PositiveInfinity) && values.Skip(1).All(c => c <= Scoring.Feasibility);
}
