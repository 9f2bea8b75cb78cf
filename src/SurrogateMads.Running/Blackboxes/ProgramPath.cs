using System.ComponentModel;
using System.Diagnostics;

namespace SurrogateMads.Running;

/// <summary>Finds a command's program and starts it, alike whether or not a shell stands between.</summary>
internal static class ProgramPath
{
    private const int NoSuchFile = 2,
        BadFormat = 8,
        Denied = 13;

    private const int HeadBytes = 128;

    private const UnixFileMode Executable =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <summary>No stream is inherited, so that an orphan holds neither the terminal nor the tool's pipes.</summary>
    public static ProcessStartInfo StartInfo(string program, IEnumerable<string> arguments, string? folder) =>
        new(program, arguments)
        {
            WorkingDirectory = folder ?? Environment.CurrentDirectory,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };

    /// <summary>Windows finds a program without its extension only if that is .exe.</summary>
    public static string WithExtension(string program) =>
        OperatingSystem.IsWindows() && !Path.IsPathRooted(program) && !Path.HasExtension(program)
            ? Places(program).SelectMany(path => (string[])[$"{path}.exe", $"{path}.cmd", $"{path}.bat"])
                .FirstOrDefault(File.Exists) ?? program
            : program;

    /// <summary>The full path of a program that the system can run.</summary>
    /// <exception cref="Win32Exception">There is none.</exception>
    public static string Checked(string program)
    {
        string path =
            Places(program).FirstOrDefault(place => File.Exists(place) && IsExecutable(place))
            ?? throw new Win32Exception(Places(program).Any(Path.Exists) ? Denied : NoSuchFile);

        // A shell would take such a file for a script of its own, whatever its language.
        return IsBareText(path) ? throw new Win32Exception(BadFormat) : path;
    }

    /// <summary>In the order in which <see cref="Process"/> looks.</summary>
    private static IEnumerable<string> Places(string program)
    {
        string[] searched = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        string[] folders = [Path.GetDirectoryName(Environment.ProcessPath) ?? "", "", .. searched];
        return folders.Select(folder => Path.Combine(Environment.CurrentDirectory, folder, program));
    }

    private static bool IsExecutable(string path) =>
        OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & Executable) != 0;

    private static bool IsBareText(string path)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            Span<byte> head = stackalloc byte[HeadBytes];
            head = head[..file.Read(head)];
            return !head.StartsWith("#!"u8) && !head.Contains((byte)0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A binary may be run without being readable.
            return false;
        }
    }
}
