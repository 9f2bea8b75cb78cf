namespace SurrogateMads.Studies.Tests;

public class ExampleTests
{
    [Fact]
    public void Strawman_follows_the_papers_path_on_the_oscillator()
    {
        Result result = Run(Examples.Oscillator, Strategies.Strawman);
        Assert.Equal(0, result.History[2].X[0]);
        Assert.Contains(
            result.History.Take(9),
            trial => Math.Round(trial.X[0], 3) == 0.194 && Math.Round(trial.Objective, 4) == -0.6754
        );
        Assert.Equal(0.191938, result.Best!.X[0], 1e-5);
    }

    [Fact]
    public void Smf_solves_the_oscillator() =>
        Assert.Equal(-0.675761, Run(Examples.Oscillator, Strategies.Smf).Best!.Objective, 1e-6);

    [Fact]
    public void Strawman_stalls_in_the_symmetric_trap_and_SMF_does_not()
    {
        Result stalled = Run(Examples.SymmetricTrap, Strategies.Strawman);
        Assert.Equal((3, 0, StopKind.Exhausted), (stalled.Evaluations, stalled.Best!.X[0], stalled.StopReason.Kind));
        Assert.Equal((Math.Sqrt(7) - 2) / 3, Run(Examples.SymmetricTrap, Strategies.Smf).Best!.X[0], 1e-4);
    }

    [Fact]
    public void The_cantilever_agrees_with_the_closed_form_of_a_uniform_beam()
    {
        Point values = Assert.IsType<Outcome.Success>(Examples.Cantilever([2, 2, 2]).Blackbox([2, 2, 2])).Values;
        Assert.All(values.Zip([2, 1 / 8.0 - 1, 1 / 4.0 - 0.7]), pair => Assert.Equal(pair.Second, pair.First, 1e-3));
    }

    private static Result Run(TestProblem test, Strategy strategy) =>
        Optimizer.Minimize(test.Problem, test.Blackbox, new() { MaxEvaluations = 50 }, strategy);

    [Fact]
    public void The_papers_HS114_has_the_published_optimum()
    {
        // Hock and Schittkowski's solution, without x5. Its last digits, times the penalty of 500, leave the tolerance.
        Point best = [1698.096, 15818.73, 54.10228, 3031.226, 90.11537, 95, 10.49336, 1.561636, 153.53535];
        Point values = Assert.IsType<Outcome.Success>(Constrained.PapersHs114.Blackbox(best)).Values;
        Assert.Equal(-1768.807, values[0], 0.5);
        Assert.InRange(values.Skip(1).Max(), -1e-3, 1e-3);
    }
}
