namespace SurrogateMads.Running;

/// <summary>Takes a user's word for a program as a shell would.</summary>
internal static class Executables
{
    private const UnixFileMode Executable =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static BlackboxCommand Command(string program, ImmutableArray<string> arguments) =>
        IsBareScript(program) ? new("/bin/sh", [program, .. arguments]) : new(program, arguments);

    // .NET would look beside this tool and in the current folder first, which a shell does not.
    public static string? OnSearchPath(string name, string launchFolder) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(launchFolder, folder, name))
            .FirstOrDefault(IsExecutable);

    public static bool IsExecutable(string path) =>
        OperatingSystem.IsWindows()
            ? File.Exists(path) || File.Exists(path + ".exe")
            : File.Exists(path) && (new FileInfo(path).UnixFileMode & Executable) != 0;

    /// <summary>NOMAD launches through a shell, which takes text without a #! line for a script of its own.</summary>
    private static bool IsBareScript(string path)
    {
        if (OperatingSystem.IsWindows() || !Path.IsPathRooted(path) || !IsExecutable(path))
            return false;
        try
        {
            using FileStream file = File.OpenRead(path);
            var head = new byte[80];
            return head[..file.Read(head)] is not [(byte)'#', (byte)'!', ..] and var bytes && !bytes.Contains((byte)0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
