using System.CommandLine;
using SurrogateMads.Running;

namespace SurrogateMads.Cli;

/// <summary><c>surrogatemads check FILE</c>.</summary>
internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> file = Tool.FileArgument();
        var command = new Command("check", "Read and validate a parameter file, and run nothing") { file };
        command.SetAction(parsed =>
        {
            RunPlan plan = Tool.Read(parsed.GetRequiredValue(file), terminal);
            terminal.Output.WriteLine($"{parsed.GetRequiredValue(file)} is valid.");
            terminal.Output.WriteLine(Wording.Summary(plan));
            terminal.Output.WriteLine(Wording.Details(plan));
            return ExitStatus.Finished;
        });
        return command;
    }
}
