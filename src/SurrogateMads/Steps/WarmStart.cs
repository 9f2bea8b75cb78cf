namespace SurrogateMads;

/// <summary>Takes a problem's known evaluations into a first state, in time about linear in their number.</summary>
internal static class WarmStart
{
    public static State Of(State state)
    {
        Problem problem = state.Problem;
        Trial[] known =
        [
            .. problem.Known.Select(
                (evaluation, k) => new Trial(k, OnGrid(problem, evaluation), Origins.Known, problem)
            ),
        ];
        state = known.Where(trial => problem.Allows(trial.X)).Aggregate(state, state.Stepper.Judge);

        // A model sees only the free variables, so a trial with another value of a fixed one would mislead it.
        int[] held = [.. Enumerable.Range(0, problem.Dimension).Except(problem.Free)];
        Trial[] usable = Array.FindAll(known, trial => held.All(i => problem.Variables[i].Allows(trial.X[i])));
        if (usable.Length > History.WindowSize && state.Barrier.Closest is { } best)
        {
            // A file's order means nothing, and a window holds the latest trials: so the best point's neighbours go
            // last.
            var chart = new LocalChart(problem, best.X, state.Mesh.InitialFrameSize);
            usable =
            [
                .. usable
                    .Where(trial => chart.ToCoordinates(trial.X).IsFinite())
                    .OrderBy(trial => chart.ToCoordinates(trial.X).Norm())
                    .Reverse(),
            ];
        }

        return state with
        {
            History = History.Of(known, usable),
        };
    }

    /// <summary>
    /// Another program may have rounded a multiple of 0.1 otherwise, and it must not pass for a new point. Nor must one
    /// that differs in an inactive variable.
    /// </summary>
    private static Evaluation OnGrid(Problem problem, Evaluation evaluation) =>
        problem.Variables.Any(variable => variable.Granularity > 0) && problem.Allows(evaluation.X)
            ? evaluation with
            {
                X = problem.Nearest(evaluation.X),
            }
            : evaluation with
            {
                X = problem.Rested(evaluation.X),
            };
}
