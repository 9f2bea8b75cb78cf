namespace SurrogateMads.Running;

/// <summary>What keeps one file from being written over another.</summary>
internal static class FileNames
{
    /// <summary>The file systems of Windows and macOS usually ignore case.</summary>
    private static readonly StringComparer Spelling =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
            ? StringComparer.OrdinalIgnoreCase
            : StringComparer.Ordinal;

    /// <summary>Whether two paths lead to one file, through any symbolic links.</summary>
    public static IEqualityComparer<string> SameFile { get; } =
        EqualityComparer<string>.Create(
            (a, b) => Spelling.Equals(Real(a!), Real(b!)),
            path => Spelling.GetHashCode(Real(path))
        );

    /// <summary>The full path without symbolic links. The file need not exist.</summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string Real(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } folder)
            return path;
        path = Path.Combine(Real(folder), Path.GetFileName(path));
        return new FileInfo(path).LinkTarget is null
            ? path
            : Real(File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName);
    }

    /// <summary>Whether a path leads to this folder or below it, through any symbolic links.</summary>
    public static bool IsWithin(string path, string folder) =>
        Path.GetRelativePath(Real(folder), Real(path)) is var way
        && !Path.IsPathRooted(way)
        && way.Split(Path.DirectorySeparatorChar)[0] != "..";

    /// <summary>Moves a file to the first free name of path.1, path.2 and so on, and gives that name.</summary>
    public static string SetAside(string path)
    {
        string kept = Enumerable.Range(1, int.MaxValue).Select(k => $"{path}.{k}").First(name => !Path.Exists(name));
        File.Move(path, kept);
        Disk.FlushFolderOf(kept);
        return kept;
    }
}
