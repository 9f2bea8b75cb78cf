namespace SurrogateMads.Running;

/// <summary>Opens a journal's file under a lock, which the system releases however the process ends.</summary>
internal static class JournalFile
{
    public static FileStream OpenToWrite(string path) =>
        Open(
            path,
            FileMode.OpenOrCreate,
            FileAccess.ReadWrite,
            OperatingSystem.IsWindows() ? FileShare.Read : FileShare.None
        );

    public static JournalContent Read(string path)
    {
        using FileStream file = Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return JournalReader.Read(path, file);
    }

    /// <summary>Moves a journal that has content to the first free name of path.1, path.2 and so on.</summary>
    /// <returns>That name, or null if there was nothing to keep.</returns>
    public static string? SetAside(string path)
    {
        using FileStream older = OpenToWrite(path);
        if (older.Length == 0)
            return null;

        // Windows moves no open file. Elsewhere the lock stays, so that no other run can begin on the older journal.
        if (OperatingSystem.IsWindows())
            older.Close();
        return FileNames.SetAside(path);
    }

    private static FileStream Open(string path, FileMode mode, FileAccess access, FileShare share)
    {
        FileStream file;
        try
        {
            file = (access == FileAccess.Read ? Unlocked(path) : null) ?? new(path, mode, access, share, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = TextFile.IsLocked(error)
                ? "Another run is using this journal. Wait for it, or name another (JOURNAL_FILE)."
                : $"The journal (JOURNAL_FILE) cannot be opened. {error.Message}";
            throw new JournalException(new(path, null, cause), error);
        }

        if (file.CanSeek)
            return file;
        file.Dispose();
        throw new JournalException(new(path, null, "A journal must be a file, not a pipe or a terminal."));
    }

    /// <summary>
    /// On Unix every open through .NET takes a lock, which a live run's would refuse, and which would refuse a new run.
    /// Null on Windows, or if there is no such file to read.
    /// </summary>
    private static FileStream? Unlocked(string path) =>
        File.Exists(path) && Disk.OpenUnlocked(path) is { } handle ? new(handle, FileAccess.Read, bufferSize: 0) : null;
}
