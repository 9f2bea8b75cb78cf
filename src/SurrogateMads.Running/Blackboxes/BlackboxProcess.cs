using System.ComponentModel;
using CliWrap;

namespace SurrogateMads.Running;

/// <summary>An executable that reads its points from a file, a line each, and prints their outputs.</summary>
/// <remarks>Safe to call from several threads. Cancellation ends the process and its children.</remarks>
public sealed class BlackboxProcess : IEvaluator, IDisposable
{
    private static readonly TimeSpan SignalLag = TimeSpan.FromMilliseconds(500);

    private readonly BlackboxCommand command;
    private readonly string inputFolder;
    private long calls;
    private volatile bool hasLaunched;

    /// <summary>Makes a private folder for the input files, which <see cref="Dispose"/> removes.</summary>
    /// <param name="command">What to run.</param>
    /// <param name="problem">Gives the outputs to expect, and the first start point.</param>
    /// <param name="temporaryFolder">
    /// Where to make that folder. By default, the command's working folder if it names one that can be written to, and
    /// else the system's temporary folder.
    /// </param>
    /// <exception cref="IOException">The folder cannot be made.</exception>
    public BlackboxProcess(BlackboxCommand command, Problem problem, string? temporaryFolder = null)
    {
        ArgumentNullException.ThrowIfNull(command);
        (this.command, Reader) = (command, new(problem, command));
        try
        {
            inputFolder = CreateFolder(temporaryFolder ?? command.WorkingFolder);
        }
        catch (Exception error) when (temporaryFolder is null && error is IOException or UnauthorizedAccessException)
        {
            inputFolder = CreateFolder(null);
        }
    }

    internal ReplyReader Reader { get; }

    /// <summary>
    /// Runs the program once, on all the points. An exit status other than 0, a timeout or endless output fails them
    /// all.
    /// </summary>
    /// <exception cref="BlackboxException">
    /// The program has never started, or its first answers are unreadable.
    /// </exception>
    /// <exception cref="IOException">The input file cannot be written.</exception>
    public async Task<IReadOnlyList<Outcome>> EvaluateAsync(IReadOnlyList<Point> points, CancellationToken cancellation)
    {
        string input = Path.Combine(inputFolder, $"x{Interlocked.Increment(ref calls)}.txt");
        Reader.Expect(points);
        try
        {
            File.WriteAllText(input, Numbers.Rows(points));
            Reply reply = await CallAsync(command, input, cancellation).ConfigureAwait(false);
            foreach (BlackboxCommand follower in command.Followers.TakeWhile(_ => reply.Fault is null))
                reply = reply.Beside(await CallAsync(follower, input, cancellation).ConfigureAwait(false));
            return Reader.Read(reply, points);
        }
        catch (Win32Exception error)
        {
            string cause = LaunchFailure(error);
            return hasLaunched ? Evaluators.Failures(points, cause) : throw new BlackboxException(cause, error);
        }
        finally
        {
            Leftovers.RemoveFile(input);
        }
    }

    /// <summary>Removes the input files' folder, with whatever the program left there.</summary>
    public void Dispose() => Leftovers.Remove(inputFolder);

    private static string CreateFolder(string? parent)
    {
        const string Prefix = "surrogatemads-";
        return parent is null
            ? Directory.CreateTempSubdirectory(Prefix).FullName
            : Directory.CreateDirectory(Path.Combine(parent, Prefix + Path.GetRandomFileName())).FullName;
    }

    /// <summary>The text of a call's output file, which is removed so that no later call can find it.</summary>
    private static string TakeOutputFile(string input)
    {
        string path = BlackboxCommand.OutputFileOf(input);
        if (!File.Exists(path))
            return "";
        byte[] bytes;
        using (var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete))
            file.ReadExactly(bytes = new byte[Math.Min(file.Length, Limits.StreamBytes)]);
        Leftovers.RemoveFile(path);
        return TextDecoder.Decode(bytes);
    }

    private async Task<Reply> CallAsync(BlackboxCommand program, string input, CancellationToken cancellation)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        ending.CancelAfter(command.Timeout ?? Timeout.InfiniteTimeSpan);
        CapturedStream output = new(keepsEnd: false, ending),
            errors = new(keepsEnd: true, ending);
        var family = new ProcessFamily();
        try
        {
            CommandTask<CommandResult> call = Cli.Wrap(program.Program)
                .WithArguments(program.Arguments.Append(input))
                .WithWorkingDirectory(command.WorkingFolder ?? Environment.CurrentDirectory)
                .WithEnvironmentVariables(variables => variables.Set(ProcessFamily.Variable, family.Mark))
                .WithStandardOutputPipe(PipeTarget.Create(output.DrainAsync))
                .WithStandardErrorPipe(PipeTarget.Create(errors.DrainAsync))
                .WithValidation(CommandResultValidation.None)
                .ExecuteAsync(ending.Token);
            hasLaunched = true;
            int status = (await call.ConfigureAwait(false)).ExitCode;

            // Ctrl-C reaches the blackbox too, and may end it before the run is cancelled. That is not the point's
            // fault, and the journal must not say so.
            if (status is Reply.Interrupted or Reply.Terminated or Reply.InterruptedOnWindows)
                await Task.Delay(SignalLag, cancellation).ConfigureAwait(false);
            if (status != 0)
                cancellation.ThrowIfCancellationRequested();
            return command.WritesOutputFile
                ? new(Reply.FaultOf(status), TakeOutputFile(input), output.Text + errors.Text)
                : new(Reply.FaultOf(status), output.Text, errors.Text);
        }
        catch (OperationCanceledException)
        {
            family.EndOrphans();
            cancellation.ThrowIfCancellationRequested();
            bool isFlood = output.IsFlooded || errors.IsFlooded;
            return new(isFlood ? Reply.Flood : Timeouts.Cause(command.Timeout!.Value), "", errors.Text);
        }
    }

    private string LaunchFailure(Win32Exception error)
    {
        string cause = new Win32Exception((error.InnerException as Win32Exception ?? error).NativeErrorCode).Message;
        return $"The blackbox {command} cannot start: {cause}. "
            + (
                OperatingSystem.IsWindows()
                    ? "A script needs its interpreter named, as in \"$python bb.py\"."
                    : "A script needs a first line that names an installed interpreter, such as #!/bin/sh."
            );
    }
}
