using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace SurrogateMads.Running;

/// <summary>The processes of one call, known by a mark in the environment that they inherit.</summary>
/// <remarks>
/// Ending a process tree misses a process whose parent has already gone, such as one that a script put in the
/// background. On Linux the mark finds it, unless it has left the session as a daemon does.
/// </remarks>
internal sealed class ProcessFamily
{
    public const string Variable = "SURROGATEMADS_CALL";

    /// <summary>Positions in /proc/PID/stat, counted from the field after the name.</summary>
    private const int SessionField = 3,
        StartTimeField = 19;

    public string Mark { get; } = Guid.NewGuid().ToString("N");

    public void EndOrphans()
    {
        if (!OperatingSystem.IsLinux() || !File.Exists("/proc/self/stat"))
            return;
        var own = Origin(Environment.ProcessId);
        byte[] entry = Encoding.ASCII.GetBytes($"{Variable}={Mark}\0");
        foreach (string folder in Directory.EnumerateDirectories("/proc"))
        {
            try
            {
                if (
                    int.TryParse(Path.GetFileName(folder), out int id)
                    && Origin(id) is var other
                    && other.Session == own.Session
                    && other.StartTime >= own.StartTime
                    && File.ReadAllBytes($"{folder}/environ").AsSpan().IndexOf(entry) >= 0
                )
                {
                    using var orphan = Process.GetProcessById(id);
                    orphan.Kill(entireProcessTree: true);
                }
            }
            catch (Exception error) when (IsOutOfReach(error))
            {
                // It has ended meanwhile, or belongs to another user.
            }
        }
    }

    private static bool IsOutOfReach(Exception error) =>
        error
            is IOException
                or UnauthorizedAccessException
                or ArgumentException
                or InvalidOperationException
                or Win32Exception
                or AggregateException;

    private static (string Session, long StartTime) Origin(int id)
    {
        string stat = File.ReadAllText($"/proc/{id}/stat");
        string[] fields = stat[(stat.LastIndexOf(')') + 2)..].Split(' ');
        return (fields[SessionField], long.Parse(fields[StartTimeField], CultureInfo.InvariantCulture));
    }
}
