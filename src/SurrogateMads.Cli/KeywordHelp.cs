using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using SurrogateMads.Running;

namespace SurrogateMads.Cli;

/// <summary><c>surrogatemads keywords [TEXT]</c>, and the same list at the end of <c>--help</c>.</summary>
internal static class KeywordHelp
{
    public const string Name = "keywords";

    public static Command Create(Terminal terminal)
    {
        var text = new Argument<string>("TEXT") { Description = "A part of a keyword", DefaultValueFactory = _ => "" };
        var command = new Command(Name, "Explain the keywords of a parameter file") { text };
        command.SetAction(parsed =>
        {
            string part = parsed.GetRequiredValue(text).ToUpperInvariant();
            Keyword[] found =
            [
                .. Keywords.All.Where(k =>
                    k.Names.Contains(part, StringComparison.Ordinal) || k == Keywords.Find(part)
                ),
            ];
            Write(terminal.Output, found);
            if (found is not [])
                return ExitStatus.Finished;
            terminal.Error.WriteLine(
                $"error: No keyword contains {TextDecoder.Quote(part)}."
                    + (Keywords.Nearest(part) is { } meant ? $" Did you mean {meant}?" : "")
            );
            return ExitStatus.Error;
        });
        return command;
    }

    public static HelpOption Option()
    {
        var option = new HelpOption();
        option.Action = new WithKeywords((SynchronousCommandLineAction)option.Action!);
        return option;
    }

    private static void Write(TextWriter output, Keyword[] keywords)
    {
        foreach (Keyword keyword in keywords)
        {
            foreach (string[] names in keyword.Spellings.Chunk(3))
                output.WriteLine($"  {string.Join(", ", names)}");
            output.WriteLine(
                $"      {(keyword.Status == nameof(Treatment.Honoured) ? "" : $"{keyword.Status}. ")}{keyword.Meaning}"
            );
        }
    }

    private sealed class WithKeywords(SynchronousCommandLineAction help) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int status = help.Invoke(parseResult);
            bool readsFile =
                parseResult.CommandResult.Parent is null
                || parseResult.CommandResult.Command.Arguments is [{ Name: "FILE" }];
            if (readsFile && parseResult.Action == this)
            {
                parseResult.InvocationConfiguration.Output.WriteLine("Keywords of FILE:");
                Write(parseResult.InvocationConfiguration.Output, Keywords.All);
            }

            return status;
        }
    }
}
