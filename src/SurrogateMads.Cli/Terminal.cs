namespace SurrogateMads.Cli;

/// <summary>Where the tool writes.</summary>
/// <param name="Output">The result, and nothing else.</param>
/// <param name="Error">Progress, warnings and errors.</param>
/// <param name="IsLive">Whether <paramref name="Error"/> is a screen that can be redrawn.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsLive)
{
    public void Warn(object warning) => Error.WriteLine($"warning: {warning}");
}
