namespace SurrogateMads;

/// <summary>What one part of a strategy spent in a run, and what it gained. Immutable, and compared by value.</summary>
/// <param name="Origin">The part, as in <see cref="Trial.Origin"/>.</param>
/// <param name="Evaluations">Its points.</param>
/// <param name="Improvements">Those that were the best so far.</param>
/// <param name="Gain">How far they lowered the best feasible objective, or the first of several.</param>
public sealed record Contribution(string Origin, int Evaluations, int Improvements, double Gain)
{
    internal static ImmutableArray<Contribution> Of(State state)
    {
        (OrderedDictionary<string, Contribution> parts, Trial? best) = ([], null);
        foreach (Trial trial in state.History)
        {
            var (_, spent, improvements, gain) = parts.GetValueOrDefault(trial.Origin) ?? new("", 0, 0, 0);
            if (trial.Values is not null && (best is null || trial.IsBetterThan(best)) && state.Problem.Allows(trial.X))
            {
                gain += best is { IsFeasible: true, Objective: < double.PositiveInfinity }
                    ? best.Objective - trial.Objective
                    : 0;
                (improvements, best) = (improvements + 1, trial);
            }

            parts[trial.Origin] = new(trial.Origin, spent + 1, improvements, gain);
        }

        return [.. parts.Values];
    }
}
