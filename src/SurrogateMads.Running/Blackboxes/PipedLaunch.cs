using System.ComponentModel;
using System.Diagnostics;

namespace SurrogateMads.Running;

/// <summary>A program that prints to this process, so that its answer cannot outlive the run.</summary>
internal sealed class PipedLaunch : ILaunch
{
    private readonly Process process;
    private readonly ProcessFamily? family;
    private readonly CapturedStream output = new(keepsEnd: false),
        log = new(keepsEnd: true);
    private readonly Task closed;

    /// <exception cref="Win32Exception">It cannot start.</exception>
    public PipedLaunch(BlackboxCommand program, BlackboxCommand command, string input)
    {
        string mark = ProcessFamily.NewMark();
        ProcessStartInfo start = ProgramPath.StartInfo(
            ProgramPath.WithExtension(program.Program),
            program.Arguments.Append(input),
            command.WorkingFolder
        );
        start.Environment[ProcessFamily.Variable] = mark;
        process = Process.Start(start)!;
        process.StandardInput.Close();
        family = OperatingSystem.IsWindows() ? null : new(mark, ProcessEntry.Find(process.Id));
        closed = Task.WhenAll(
            DrainAsync(process.StandardOutput, command.WritesOutputFile ? log : output),
            DrainAsync(process.StandardError, log),
            process.WaitForExitAsync()
        );
    }

    public DateTimeOffset Start { get; } = DateTimeOffset.UtcNow;

    public int? Status => process.HasExited ? process.ExitCode : null;

    public bool IsClosed => closed.IsCompleted;

    public string Output => output.Text;

    public string Log => log.Text;

    public string? CheckFlood() => Reply.FloodOf(output.Total, log.Total);

    public Task PauseAsync(TimeSpan time) => Task.WhenAny(closed, Task.Delay(time));

    public async Task EndAsync()
    {
        if (family is not null)
            await family.EndAsync(() => !process.HasExited).ConfigureAwait(false);
        try
        {
            if (!process.HasExited)
                process.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is Win32Exception or AggregateException or InvalidOperationException)
        {
            // It has ended meanwhile, or belongs to another user.
        }
    }

    /// <summary>The pipes stay open for a daemon that holds them, since its next line would otherwise end it.</summary>
    public void Dispose() => closed.ContinueWith(_ => process.Dispose(), TaskScheduler.Default);

    private static async Task DrainAsync(StreamReader source, CapturedStream target)
    {
        using (source)
            await Task.Run(() => target.DrainAsync(source.BaseStream, CancellationToken.None)).ConfigureAwait(false);
    }
}
