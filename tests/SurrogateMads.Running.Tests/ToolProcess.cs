using System.Diagnostics;

namespace SurrogateMads.Running.Tests;

/// <summary>The real tool in a process of its own, which a test may signal or kill.</summary>
internal sealed class ToolProcess : IDisposable
{
    private readonly Process process;
    private readonly Task<string> output,
        error;

    public ToolProcess(params string[] args)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Cli.Tool).Assembly.Location, .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        process = Process.Start(start)!;
        (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    /// <summary>Only turns a hang into a failure.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(3);

    public static async Task Until(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (!condition())
            await Task.Delay(20, patience.Token);
    }

    /// <summary>What a helper such as squeue prints.</summary>
    public static string Shell(string program, params string[] args)
    {
        using Process helper = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true })!;
        return helper.StandardOutput.ReadToEnd().Trim();
    }

    /// <summary>A process that has ended stays in the table as a zombie until it is reaped.</summary>
    public static bool IsRunning(string id) => Shell("ps", "-o", "stat=", "-p", id.Trim()) is [not 'Z', ..];

    public Task<ToolCall> SignalAsync(string signal)
    {
        Shell("sh", "-c", $"kill -s {signal} {process.Id}");
        return EndAsync();
    }

    public async Task<ToolCall> EndAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Patience);
        return new(process.ExitCode, await output, await error);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }
}
