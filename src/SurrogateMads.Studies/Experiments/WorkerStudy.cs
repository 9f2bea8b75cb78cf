using static System.FormattableString;

namespace SurrogateMads.Studies;

/// <summary>
/// Simulates asynchronous workers on the smooth problems with at least 8 variables. An evaluation takes a time that is
/// uniform from 0.5 to 1.5, and a run ends at the tolerance 1e-3.
/// </summary>
internal static class WorkerStudy
{
    /// <summary>
    /// A run that has not met the tolerance when one worker would have spent its budget counts at that time.
    /// </summary>
    public static (double Time, double Busy, double Solved) Measure(
        Strategy strategy,
        int workers,
        int seeds,
        CancellationToken cancellation = default
    )
    {
        var runs = (
            from test in Suites.Smooth.Problems
            where test.Problem.Dimension >= 8
            from seed in Enumerable.Range(1, seeds)
            select (test, seed)
        )
            .AsParallel()
            .AsOrdered()
            .WithCancellation(cancellation)
            .Select(job => Run(job.test, strategy, workers, job.seed))
            .ToArray();
        return (
            runs.Average(run => run.Time),
            runs.Sum(run => run.Work) / runs.Sum(run => run.Time) / workers,
            runs.Average(run => run.IsSolved ? 1 : 0)
        );
    }

    public static string Table(Strategy strategy, int seeds, CancellationToken cancellation)
    {
        Mads.Start(Suites.Smooth.Problems[0].Problem, strategy);
        var rows = ((int[])[1, 2, 4, 8, 16, 32, 64, 256])
            .Select(workers => (Workers: workers, Figures: Measure(strategy, workers, seeds, cancellation)))
            .ToArray();
        return string.Join(
            '\n',
            rows.Select(row =>
                    Invariant(
                        $"{row.Workers,7}{row.Figures.Time,11:F1}{rows[0].Figures.Time / row.Figures.Time,7:F2}"
                    ) + Invariant($"{100 * row.Figures.Busy,6:F0}%{100 * row.Figures.Solved,7:F0}%")
                )
                .Prepend("workers  mean time   gain   busy  solved")
        );
    }

    private static (double Time, double Work, bool IsSolved) Run(
        TestProblem test,
        Strategy strategy,
        int workers,
        int seed
    )
    {
        var stopping = new Stopping
        {
            Target = Suites.Smooth.ReferenceOf(test.Name).Target(1e-3),
            MaxEvaluations = workers * test.Budget,
        };
        (State state, double now, double work) = (Mads.Start(test.Problem, strategy, seed, stopping), 0, 0);
        var (durations, running) = (new RandomSource(seed), new PriorityQueue<Point, double>());
        while (state.StopReason is null && now < test.Budget)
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
        }

        return state.StopReason?.Kind == StopKind.Target
            ? (now, work, true)
            : (Math.Max(now, test.Budget), work, false);
    }
}
