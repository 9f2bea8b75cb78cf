using System.CommandLine;
using SurrogateMads.Studies;

namespace SurrogateMads.Cli;

/// <summary><c>surrogatemads study NAME [--strategy NAME] [--seeds N]</c>.</summary>
internal static class StudyCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "A suite such as smooth, or a paper's experiment" };
        var strategy = new Option<string>("--strategy")
        {
            Description = "The strategy",
            DefaultValueFactory = _ => "default",
        };
        var seeds = new Option<int?>("--seeds") { Description = "The number of runs on each problem" };
        var command = new Command("study", "Score a strategy beside the recorded peers") { name, strategy, seeds };
        command.SetAction(
            (parsed, cancellation) =>
            {
                try
                {
                    Study study = Study.Named(parsed.GetRequiredValue(name));
                    Strategy scored = Strategies.Named(parsed.GetRequiredValue(strategy));
                    terminal.Output.WriteLine(study.Run(scored, parsed.GetValue(seeds), cancellation));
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
