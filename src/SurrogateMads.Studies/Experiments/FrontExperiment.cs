using static System.FormattableString;

namespace SurrogateMads.Studies;

/// <summary>
/// How much of each true front's hypervolume a strategy reaches within a budget, with no start point. A run meets a
/// tolerance once the share that it lacks is no greater.
/// </summary>
internal static class FrontExperiment
{
    private const int Period = 20;

    public static Experiment Of(string title, int budget, StudyOptions options)
    {
        Mads.Start(FrontProblem.All[0].Test.Problem, options.Strategy);
        return new(
            title,
            [
                .. from problem in FrontProblem.All
                from seed in options.SeedsOr(quick: 1, full: 9)
                select new Job(
                    options.Strategy.Name,
                    problem.Test.Name,
                    seed,
                    budget,
                    cancellation => Run(problem, options.Strategy, seed, budget, cancellation)
                ),
            ],
            runs => new(title, Table(runs.Single()), Experiment.Scorecards(runs))
        );
    }

    public static StudyRun Run(
        FrontProblem problem,
        Strategy strategy,
        long seed,
        int budget,
        CancellationToken cancellation = default
    )
    {
        State start = Mads.Start(problem.Test.Problem, strategy, seed, new() { MaxEvaluations = budget });
        var shares = Optimizer
            .States(start, problem.Test.Blackbox, cancellation)
            .Where(state => state.Evaluations % Period == 0 || state.StopReason is not null)
            .Select(state => (state.Evaluations, Share: problem.Share(state.Front.Select(trial => trial.Objectives))))
            .ToArray();
        var hits = Scoring.Tolerances.Select(tolerance =>
            shares.Where(at => 1 - at.Share <= tolerance).Min(at => (int?)at.Evaluations)
        );
        return new(new(problem.Test.Name, start.Problem.Dimension, [.. hits]), shares[^1].Evaluations)
        {
            Hypervolume = shares[^1].Share,
        };
    }

    private static string Table(IEnumerable<StudyRun> runs) =>
        string.Join(
            '\n',
            [
                "problem            worst  median    best",
                .. from run in runs
                group 100 * run.Hypervolume by run.Score.Problem into problem
                let shares = problem.Order().ToArray()
                select Invariant(
                    $"{problem.Key, -16}{shares[0], 7:F1}%{shares[shares.Length / 2], 7:F1}%{shares[^1], 7:F1}%"
                ),
            ]
        );
}
