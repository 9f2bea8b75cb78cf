using Spectre.Console;

namespace SurrogateMads.Cli;

/// <summary>Where the tool writes.</summary>
/// <param name="Output">The result, and nothing else.</param>
/// <param name="Error">Progress, warnings and errors.</param>
/// <param name="IsLive">Whether <paramref name="Error"/> is a screen that can be redrawn.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsLive)
{
    /// <summary>Set when the terminal closes.</summary>
    public CancellationToken Hangup { get; init; }

    /// <summary>The same terminal, with a screen whose failures are ignored.</summary>
    public Terminal Forgiving() => this with { Error = new ForgivingWriter(Error) };

    public void Warn(object warning) => Error.WriteLine($"warning: {warning}");

    public IAnsiConsole Screen()
    {
        IAnsiConsole console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(Error is ForgivingWriter { Inner: var screen } ? screen : Error),
                Interactive = InteractionSupport.Yes,
            }
        );

        // Spectre asks whether standard output is a terminal, and this display is on standard error.
        console.Profile.Capabilities.Ansi |= !OperatingSystem.IsWindows();
        return console;
    }
}
