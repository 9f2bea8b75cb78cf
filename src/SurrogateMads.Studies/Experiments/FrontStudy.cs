using static System.FormattableString;

namespace SurrogateMads.Studies;

/// <summary>
/// How much of each true front's hypervolume a strategy reaches in 500 evaluations, with no start point.
/// </summary>
internal static class FrontStudy
{
    public static double Share(
        FrontProblem problem,
        Strategy strategy,
        int seed,
        CancellationToken cancellation = default
    )
    {
        State start = Mads.Start(problem.Test.Problem, strategy, seed, new() { MaxEvaluations = 500 });
        return problem.Share(
            Optimizer.States(start, problem.Test.Blackbox, cancellation).Last().Front.Select(trial => trial.Objectives)
        );
    }

    public static string Table(Strategy strategy, int seeds, CancellationToken cancellation) =>
        string.Join(
            '\n',
            FrontProblem
                .All.Select(problem =>
                {
                    Mads.Start(problem.Test.Problem, strategy);
                    double[] shares =
                    [
                        .. Enumerable
                            .Range(1, seeds)
                            .AsParallel()
                            .Select(seed => 100 * Share(problem, strategy, seed, cancellation))
                            .Order(),
                    ];
                    return Invariant(
                        $"{problem.Test.Name,-16}{shares[0],7:F1}%{shares[seeds / 2],7:F1}%{shares[^1],7:F1}%"
                    );
                })
                .Prepend("problem            worst  median    best")
        );
}
