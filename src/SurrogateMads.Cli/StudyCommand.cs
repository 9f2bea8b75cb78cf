using System.Collections.Immutable;
using System.CommandLine;
using System.Globalization;
using Spectre.Console;
using SurrogateMads.Plots;
using SurrogateMads.Studies;

namespace SurrogateMads.Cli;

/// <summary><c>surrogatemads study NAME [--full] [--resume] [--strategy NAME] [--seeds A-B] [-o FOLDER]</c>.</summary>
internal static class StudyCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME")
        {
            Description = string.Join('\n', Study.All.Select(study => $"{study.Name}: {study.About}")),
        };
        var full = new Option<bool>("--full") { Description = "Run the full size, and not the quick one" };
        var resume = new Option<bool>("--resume") { Description = "Take the runs in NAME.csv as done" };
        var strategy = new Option<string>("--strategy")
        {
            Description = "What a suite scores",
            DefaultValueFactory = _ => "default",
        };
        var seeds = new Option<string>("--seeds") { Description = "A seed, or a range such as 1-3" };
        var output = new Option<string>("--output", "-o")
        {
            Description = "The folder for NAME.csv and NAME.html",
            DefaultValueFactory = _ => "studies",
        };
        var command = new Command("study", "Rerun our benchmark or a paper's experiment")
        {
            name,
            full,
            resume,
            strategy,
            seeds,
            output,
        };
        command.SetAction(
            (parsed, cancellation) =>
            {
                try
                {
                    var options = new StudyOptions
                    {
                        IsFull = parsed.GetValue(full),
                        Resumes = parsed.GetValue(resume),
                        Strategy = Strategies.Named(parsed.GetRequiredValue(strategy)),
                        Seeds = parsed.GetValue(seeds) is { } range ? SeedsIn(range) : [],
                    };
                    Run(
                        Study.Named(parsed.GetRequiredValue(name)),
                        options,
                        parsed.GetRequiredValue(output),
                        terminal,
                        cancellation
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
                    terminal.Error.WriteLine("The finished runs are kept, and --resume goes on from them.");
                    return Task.FromResult(ExitStatus.Interrupted);
                }
            }
        );
        return command;
    }

    private static ImmutableArray<long> SeedsIn(string range) =>
        range
            .Split('-')
            .Select(end => int.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out int seed) ? seed : -1)
            .ToArray()
            is { Length: < 3 } ends
        && ends[0] >= 0
        && ends[^1] - ends[0] is >= 0 and < 10_000
            ? [.. Enumerable.Range(0, ends[^1] - ends[0] + 1).Select(k => (long)ends[0] + k)]
            : throw new ArgumentException(
                $"--seeds takes a seed, or a range of up to 10000 such as 1-3, not '{range}'."
            );

    private static void Run(
        Study study,
        StudyOptions options,
        string folder,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        string stem = Path.Combine(Directory.CreateDirectory(folder is "" ? "." : folder).FullName, study.Name);
        options = options with { RunsFile = stem + ".csv" };
        ImmutableArray<StudySection> sections = terminal.IsLive
            ? terminal
                .Screen()
                .Progress()
                .Columns(new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
                .Start(bar => Observed(WithBar(bar.AddTask("runs"))))
            : Observed(WithLines);
        File.WriteAllText(stem + ".html", Report.ofStudy(study.Name, sections));
        terminal.Output.WriteLine(string.Join("\n\n", sections));
        terminal.Error.WriteLine($"The runs are in {stem}.csv, and the profiles in {stem}.html.");

        ImmutableArray<StudySection> Observed(Action<int, int> observer) =>
            study.Run(options with { Observer = observer }, cancellation);

        static Action<int, int> WithBar(ProgressTask task) =>
            (done, total) => (task.MaxValue, task.Value) = (total, done);

        void WithLines(int done, int total)
        {
            if (10L * done / total > 10L * (done - 1) / total)
                terminal.Error.WriteLine($"{done} of {total} runs");
        }
    }
}
