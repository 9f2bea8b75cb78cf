using System.ComponentModel;
using CliWrap;

namespace SurrogateMads.Running;

/// <summary>An executable that reads its points from a file, a line each, and prints their outputs.</summary>
/// <remarks>Safe to call from several threads. Cancellation ends the process and its children.</remarks>
public sealed class BlackboxProcess : IEvaluator, IDisposable
{
    private const int InterruptedStatus = 130,
        TerminatedStatus = 143;

    private readonly BlackboxCommand command;
    private readonly Problem problem;
    private readonly string inputFolder;
    private long calls;
    private volatile bool hasLaunched;

    /// <summary>Makes a private folder for the input files, which <see cref="Dispose"/> removes.</summary>
    /// <param name="command">What to run.</param>
    /// <param name="problem">Gives the outputs to expect, and the first start point.</param>
    /// <param name="temporaryFolder">Where to make that folder; by default, in the system's.</param>
    /// <exception cref="IOException">The folder cannot be made.</exception>
    public BlackboxProcess(BlackboxCommand command, Problem problem, string? temporaryFolder = null)
    {
        const string Prefix = "surrogatemads-";
        (this.command, this.problem) = (command, problem);
        inputFolder = (
            temporaryFolder is null
                ? Directory.CreateTempSubdirectory(Prefix)
                : Directory.CreateDirectory(Path.Combine(temporaryFolder, Prefix + Path.GetRandomFileName()))
        ).FullName;
    }

    /// <summary>Runs the program once, on all the points. An exit status other than 0 fails them all.</summary>
    /// <exception cref="BlackboxException">
    /// The program has never started, or its answer for the problem's first start point is unreadable.
    /// </exception>
    /// <exception cref="IOException">The input file cannot be written.</exception>
    public async Task<IReadOnlyList<Outcome>> EvaluateAsync(IReadOnlyList<Point> points, CancellationToken cancellation)
    {
        string input = Path.Combine(inputFolder, $"x{Interlocked.Increment(ref calls)}.txt");
        try
        {
            File.WriteAllText(input, string.Concat(points.Select(x => Numbers.Row(x) + "\n")));
            return Interpret(points, await CallAsync(input, cancellation).ConfigureAwait(false));
        }
        catch (Win32Exception error)
        {
            string cause = LaunchFailure(error);
            return hasLaunched
                ? [.. points.Select(_ => new Outcome.Failure(cause))]
                : throw new BlackboxException(cause, error);
        }
        finally
        {
            File.Delete(input);
        }
    }

    /// <summary>Removes the input files' folder, with whatever the program left there.</summary>
    public void Dispose()
    {
        try
        {
            Directory.Delete(inputFolder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A leftover that cannot be removed must not cost the run its result.
        }
    }

    private async Task<Reply> CallAsync(string input, CancellationToken cancellation)
    {
        CapturedStream output = new(),
            errors = new();
        CommandResult result = await Cli.Wrap(command.Program)
            .WithArguments(command.Arguments.Append(input))
            .WithWorkingDirectory(command.WorkingFolder ?? Environment.CurrentDirectory)
            .WithStandardOutputPipe(PipeTarget.Create(output.DrainAsync))
            .WithStandardErrorPipe(PipeTarget.Create(errors.DrainAsync))
            .WithValidation(CommandResultValidation.None)
            .ExecuteAsync(cancellation)
            .ConfigureAwait(false);
        hasLaunched = true;

        // Ctrl-C reaches the blackbox too, and may end it before the run is cancelled. That is not the point's fault.
        if (result.ExitCode is InterruptedStatus or TerminatedStatus)
            await Task.Delay(TimeSpan.FromMilliseconds(200), cancellation).ConfigureAwait(false);
        return new(result.ExitCode, output.Text, errors.Text);
    }

    private Outcome[] Interpret(IReadOnlyList<Point> points, Reply reply)
    {
        if (reply.Status != 0)
            return [.. points.Select(_ => Failure($"The blackbox exited with status {reply.Status}."))];

        Outcome[] outcomes = OutputReader.Read(reply.Output, points.Count, problem.Outputs);
        foreach (var (k, x) in points.Index())
            if (outcomes[k] is Outcome.Failure(var cause))
                outcomes[k] = x.Equals(problem.Starts.FirstOrDefault())
                    ? throw Unreadable(x, cause, reply)
                    : Failure($"{cause} Standard output: {Shown(reply.Output)}.");
        return outcomes;

        Outcome.Failure Failure(string cause) =>
            new(reply.Errors.Length == 0 ? cause : $"{cause} Standard error: {Shown(reply.Errors)}.");
    }

    private BlackboxException Unreadable(Point start, string cause, Reply reply) =>
        new(
            $"""
            The output at the first start point is unreadable. {cause}
              Command: {command} INPUT_FILE
              Input file: {Numbers.Row(start)}
              Standard output: {Shown(reply.Output)}
              Standard error: {Shown(reply.Errors)}
            """
        );

    private string LaunchFailure(Win32Exception error)
    {
        string cause = new Win32Exception((error.InnerException as Win32Exception ?? error).NativeErrorCode).Message;
        return $"The blackbox {command} cannot start: {cause}. "
            + "A script needs a first line that names an installed interpreter, such as #!/bin/sh.";
    }

    private static string Shown(string text) => text.Length == 0 ? "(nothing)" : TextDecoder.Quote(text.TrimEnd(), 500);

    private sealed record Reply(int Status, string Output, string Errors);
}
