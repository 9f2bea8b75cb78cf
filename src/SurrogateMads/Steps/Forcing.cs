namespace SurrogateMads;

/// <summary>The decrease that an iteration needs to succeed. See <see cref="Strategy.SufficientDecrease"/>.</summary>
internal static class Forcing
{
    /// <summary>Whether a trial that gains on the iteration's first incumbents gains enough.</summary>
    public static bool IsSufficient(State state, Trial trial)
    {
        ProgressiveBarrier before = state.Round.Before;
        Trial? rival = trial.IsFeasible ? before.Feasible : before.Infeasible ?? before.Closest;
        if (state.Strategy.SufficientDecrease == 0 || state.Round.IsStart || rival is null)
            return true;

        // A frame that has grown asks no more than the first, or no gain would do.
        double frame = state
                .Problem.Free.Select(i => state.Mesh.FrameSize[i] / state.Mesh.InitialFrameSize[i])
                .DefaultIfEmpty()
                .Max(),
            share = state.Strategy.SufficientDecrease * Math.Pow(Math.Min(frame, 1), 2);
        if (
            trial.Violation < (1 - share) * rival.Violation
            || trial.ExtremeViolation < (1 - share) * rival.ExtremeViolation
        )
            return true;
        double progress = Math.Max(before.FirstObjective ?? rival.Objective, rival.Objective) - trial.Objective;
        return rival.Objective - trial.Objective >= share * progress && trial.Objective < rival.Objective;
    }
}
