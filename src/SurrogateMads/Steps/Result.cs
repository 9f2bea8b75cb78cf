namespace SurrogateMads;

/// <summary>What a run found, and why it ended. Immutable.</summary>
/// <param name="State">The last state.</param>
public sealed record Result(State State)
{
    /// <summary>The best feasible trial, or null if there is none.</summary>
    public Trial? Best => State.Barrier.Feasible;

    /// <summary>Whether a feasible point was found.</summary>
    public bool IsFeasible => Best is not null;

    /// <summary>The best feasible trial, else the least infeasible one; null if no evaluation succeeded.</summary>
    public Trial? Closest => State.Barrier.Best;

    /// <summary>Every trial, in order.</summary>
    public History History => State.History;

    /// <summary>The number of blackbox calls.</summary>
    public int Evaluations => State.Evaluations;

    /// <summary>The number of calls of the static surrogate.</summary>
    public int SurrogateCalls => State.SurrogateHistory.Count;

    /// <summary>Why the run ended.</summary>
    public StopReason StopReason => State.StopReason ?? StopReason.Cancelled;

    private string Calls =>
        (Evaluations == 1 ? "1 evaluation" : $"{Evaluations} evaluations")
        + (SurrogateCalls > 0 ? $" and {SurrogateCalls} calls of the surrogate" : "");

    /// <summary>The best point, or that there is none, and the reason for stopping.</summary>
    public override string ToString() =>
        (
            Best is not null ? $"Best feasible point after {Calls}: {Best}."
            : Closest is not null ? $"No feasible point was found in {Calls}. The least infeasible has {Closest}."
            : $"No feasible point was found: no call succeeded in {Calls}."
        ) + $" {StopReason}";
}
