namespace SurrogateMads.Studies.Tests;

public class BenchmarkTests
{
    private static readonly Suite Small = Suites.Smooth.Only("rosenbrock");

    [Fact]
    public void Parallel_runs_are_those_of_the_optimiser_alone()
    {
        var benchmark = Benchmark.Run(Small, Strategies.Mads, [1, 2], parallelism: 3);
        Assert.Equal([1, 1, 2, 2], benchmark.Runs.Select(run => run.Seed));
        foreach (var (run, test) in benchmark.Runs.Zip([.. Small.Problems, .. Small.Problems]))
        {
            Result alone = Optimizer.Minimize(
                test.Problem,
                test.Blackbox,
                new() { MaxEvaluations = 300 },
                Strategies.Mads,
                run.Seed
            );
            double target = Small.ReferenceOf(test.Name).Target(1e-1);
            Assert.Equal((alone.Best?.Objective, alone.Evaluations), (run.Best, run.Evaluations));
            Assert.Equal(alone.History.FirstOrDefault(t => t.Objective <= target)?.Index + 1, run.Score.Hits[0]);
        }

        Assert.Matches(@"\nmads +4 ", benchmark.ToString());
    }

    [Fact]
    public void A_benchmark_needs_a_seed() =>
        Assert.Throws<ArgumentException>(() => Benchmark.Run(Small, Strategies.Mads, []));

    [Fact]
    public void A_cancelled_benchmark_gives_no_partial_score() =>
        Assert.Throws<OperationCanceledException>(() =>
            Benchmark.Run(Small, Strategies.Mads, [1], cancellation: new(canceled: true))
        );
}
