using System.CommandLine;
using SurrogateMads.Plots;
using SurrogateMads.Running;

namespace SurrogateMads.Cli;

/// <summary><c>surrogatemads report JOURNAL [--output FILE]</c>.</summary>
internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var journal = new Argument<string>("JOURNAL") { Description = "A journal, also of a live run" };
        var output = new Option<string>("--output")
        {
            Description = "The page, ending in .html; by default JOURNAL.html",
        };
        var command = new Command("report", "Write a journal as a page that works offline") { journal, output };
        command.SetAction(parsed =>
        {
            string source = parsed.GetRequiredValue(journal);
            string page = parsed.GetValue(output) ?? $"{source}.html";

            // A slip of the hand must not overwrite a journal.
            if (
                !page.EndsWith(".html", StringComparison.OrdinalIgnoreCase)
                || Path.GetFullPath(page) == Path.GetFullPath(source)
            )
            {
                terminal.Error.WriteLine($"error: --output must end in .html and not be the journal, but is '{page}'.");
                return ExitStatus.Error;
            }

            State state = Mads.Start(Journal.ReadProblem(source), Strategies.Mads);
            File.WriteAllText(page, Report.ofState(Path.GetFileName(source), state));
            terminal.Output.WriteLine(page);
            return ExitStatus.Finished;
        });
        return command;
    }
}
