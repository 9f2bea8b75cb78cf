namespace SurrogateMads.Running.Tests;

public class OptionPairTests
{
    private static readonly string[] Options =
    [
        "BB_OUTPUT_TYPE OBJ EB EXTRA_O PB",
        "BB_INPUT_TYPE * I",
        "BB_INPUT_TYPE * B",
        "LOWER_BOUND * -2",
        "UPPER_BOUND * 1",
        "LOWER_BOUND ( 1 1 )",
        "GRANULARITY * 0.3",
        "X0 ( 1 0 )",
        "X0 * 1",
        "FIXED_VARIABLE 0",
        "FIXED_VARIABLE * 1",
        "DIRECTION_TYPE ORTHO 2N",
        "DIRECTION_TYPE ORTHO N+1",
        "DIRECTION_TYPE COORDINATE",
        "EVAL_QUEUE_SORT QUADRATIC_MODEL",
        "EVAL_QUEUE_SORT DIR_LAST_SUCCESS",
        "EVAL_OPPORTUNISTIC no",
        "LH_SEARCH 5 2",
        "INITIAL_FRAME_SIZE * 1e-9",
        "INITIAL_MESH_SIZE * 50",
        "SEED 7",
        "MAX_EVAL 0",
        "MAX_BLOCK_EVAL 3",
        "LH_EVAL 4",
        "STOP_IF_FEASIBLE yes",
        "MAX_ITERATIONS 1",
        "MAX_TIME 0",
        "F_TARGET 1",
        "STALL_EVAL 2",
        "MAX_FAILED_STARTS 1",
        "MIN_FRAME_SIZE * 0.1",
        "MIN_MESH_SIZE 0 10",
        "NB_THREADS_PARALLEL_EVAL 5",
        .. Strategies.All.Select(s => $"STRATEGY {s.Name}"),
    ];

    [Fact]
    public async Task Any_two_options_run_or_are_refused_before_the_first_call()
    {
        using var box = new Sandbox();
        int runs = 0,
            refusals = 0;
        foreach (string pair in Options.SelectMany((first, k) => Options.Skip(k + 1).Select(o => $"{first}|{o}")))
        {
            RunPlan plan;
            try
            {
                plan = box.Read($"DIMENSION 2|MAX_BB_EVAL 14|{pair}");
            }
            catch (InputFileException error) when (error.Diagnostic.Line is 3 or 4)
            {
                refusals++;
                continue;
            }

            Problem problem = plan.Start.Problem;
            var evaluator = Evaluators.OfAsync(
                (x, _) =>
                    Task.FromResult(
                        Outcome.Of([.. problem.Outputs.Select((_, j) => j == 0 ? x.Sum(c => c * c) : x[0] - x[1])])
                    )
            );

            Result result = await Runner.RunAsync(plan.Start, evaluator, plan.Options);

            Assert.True(result.State.StopReason is not null && result.Evaluations <= 14, pair);
            Assert.True(result.History.All(trial => problem.Allows(trial.X) && trial.Values is not null), pair);
            runs++;
        }

        Assert.True(runs > 3 * refusals, $"{runs} pairs ran, and {refusals} were refused.");
    }
}
