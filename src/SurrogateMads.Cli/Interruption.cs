using System.Runtime.InteropServices;

namespace SurrogateMads.Cli;

/// <summary>Turns Ctrl-C, SIGTERM and SIGHUP into tokens, and ends a command that does not heed them.</summary>
/// <remarks>
/// System.CommandLine listens only from a command's first wait, by which time a blackbox may be running.
/// </remarks>
internal sealed class Interruption : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(20);

    private readonly CancellationTokenSource source = new(),
        hangup = new();

    private readonly PosixSignalRegistration[] registrations;

    public Interruption() =>
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, Handle),
        ];

    public CancellationToken Token => source.Token;

    /// <summary>The terminal has closed. Under nohup the signal stays ignored.</summary>
    public CancellationToken Hangup => hangup.Token;

    // The source stays: a signal's handler may be running, and the process is about to end.
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = true;
        _ = (signal.Signal == PosixSignal.SIGHUP ? hangup : source).CancelAsync();
        _ = Task.Delay(Grace).ContinueWith(_ => Environment.Exit(ExitStatus.Interrupted), TaskScheduler.Default);
    }
}
