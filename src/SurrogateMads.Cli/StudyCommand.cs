using System.CommandLine;
using SurrogateMads.Studies;

namespace SurrogateMads.Cli;

/// <summary><c>surrogatemads study NAME [--strategy NAME] [--seeds N]</c>.</summary>
internal static class StudyCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "A benchmark suite, such as smooth or constrained" };
        var strategy = new Option<string>("--strategy")
        {
            Description = "The strategy",
            DefaultValueFactory = _ => "default",
        };
        var seeds = new Option<int>("--seeds")
        {
            Description = "Use the seeds from 1 to this",
            DefaultValueFactory = _ => 3,
        };
        var command = new Command("study", "Score a strategy beside the recorded peers") { name, strategy, seeds };
        command.SetAction(
            (parsed, cancellation) =>
            {
                try
                {
                    terminal.Output.WriteLine(
                        Benchmark.Run(
                            Suites.Named(parsed.GetRequiredValue(name)),
                            Strategies.Named(parsed.GetRequiredValue(strategy)),
                            Enumerable.Range(1, Math.Max(0, parsed.GetValue(seeds))).Select(seed => (long)seed),
                            cancellation: cancellation
                        )
                    );
                    return Task.FromResult(ExitStatus.Finished);
                }
                catch (ArgumentException error)
                {
                    terminal.Error.WriteLine($"error: {error.Message}");
                    return Task.FromResult(ExitStatus.Error);
                }
                catch (OperationCanceledException)
                {
                    return Task.FromResult(ExitStatus.Interrupted);
                }
            }
        );
        return command;
    }
}
