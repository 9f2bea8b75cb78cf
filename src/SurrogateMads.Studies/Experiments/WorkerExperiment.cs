using static System.FormattableString;

namespace SurrogateMads.Studies;

/// <summary>
/// Simulates asynchronous workers on the smooth problems with at least 8 variables. An evaluation takes a time that is
/// uniform from 0.5 to 1.5, and a run ends at the tolerance 1e-3. Its hits are times, not counts.
/// </summary>
internal static class WorkerExperiment
{
    private const double Tolerance = 1e-3;

    public static IEnumerable<TestProblem> Problems =>
        Suites.Smooth.Problems.Where(test => test.Problem.Dimension >= 8);

    public static Experiment Of(StudyOptions options)
    {
        Mads.Start(Problems.First().Problem, options.Strategy);
        int[] crews = options.IsFull ? [1, 2, 4, 8, 16, 32, 64, 256] : [1, 2, 4, 8];
        return new(
            "workers",
            [
                .. from workers in crews
                from test in Problems
                from seed in options.SeedsOr(quick: 1, full: 3)
                select new Job(
                    $"{options.Strategy.Name} x{workers}",
                    test.Name,
                    seed,
                    workers * test.Budget,
                    cancellation => Run(test, options.Strategy, workers, seed, cancellation)
                ),
            ],
            runs => new("workers", Table(crews, runs), Experiment.Scorecards(runs))
        );
    }

    /// <summary>
    /// A run that has not met the tolerance when one worker would have spent its budget counts at that time.
    /// </summary>
    public static StudyRun Run(
        TestProblem test,
        Strategy strategy,
        int workers,
        long seed,
        CancellationToken cancellation = default
    )
    {
        Reference reference = Suites.Smooth.ReferenceOf(test.Name);
        var stopping = new Stopping { Target = reference.Target(Tolerance), MaxEvaluations = workers * test.Budget };
        (State state, double now, double work) = (Mads.Start(test.Problem, strategy, seed, stopping), 0, 0);
        var (durations, running) = (new RandomSource(seed), new PriorityQueue<Point, double>());
        var hits = new int?[Scoring.Tolerances.Length];
        while (state.StopReason is null && now < test.Budget && !cancellation.IsCancellationRequested)
        {
            (state, var candidates) = Mads.Ask(state, workers - running.Count);
            foreach (Candidate candidate in candidates)
                running.Enqueue(candidate.X, now + 0.5 + durations.Uniform());
            int busy = running.Count;
            if (!running.TryDequeue(out Point? x, out double finished))
                break;
            (state, work, now) = (
                Mads.Tell(state, new Evaluation(x, test.Blackbox(x))),
                work + busy * (finished - now),
                finished
            );
            for (int level = 0; level <= Scoring.Level(Tolerance); level++)
                if (state.Barrier.Feasible?.Objective <= reference.Target(Scoring.Tolerances[level]))
                    hits[level] ??= (int)Math.Ceiling(now);
        }

        return new(new(test.Name, test.Problem.Dimension, [.. hits]), state.Evaluations)
        {
            Time = state.StopReason?.Kind == StopKind.Target ? now : Math.Max(now, test.Budget),
            Work = work,
        };
    }

    private static string Table(int[] crews, ILookup<string, StudyRun> runs)
    {
        double? alone = runs.First().Average(run => run.Time);
        var rows =
            from crew in crews.Zip(runs, (workers, own) => (Workers: workers, Runs: own))
            let time = crew.Runs.Average(run => run.Time)
            let busy = crew.Runs.Average(run => run.Work) / time / crew.Workers
            let solved = crew.Runs.Average(run => run.Score.Hits[Scoring.Level(Tolerance)] is null ? 0 : 1)
            select Invariant(
                $"{crew.Workers,7}{time,11:F1}{alone / time,7:F2}{100 * busy,6:F0}%{100 * solved,7:F0}%"
            );
        return string.Join('\n', rows.Prepend("workers  mean time   gain   busy  solved"));
    }
}
