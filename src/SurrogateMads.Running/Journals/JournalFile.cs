namespace SurrogateMads.Running;

/// <summary>Opens a journal's file under a lock, which the system releases however the process ends.</summary>
internal static class JournalFile
{
    /// <summary>EWOULDBLOCK on Linux and on macOS, and the sharing violation of Windows.</summary>
    private static readonly int[] LockedCodes = [11, 35, unchecked((int)0x80070020)];

    public static FileStream OpenToWrite(string path) =>
        Open(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);

    public static JournalContent Read(string path)
    {
        using FileStream file = Open(path, FileMode.Open, FileAccess.Read, FileShare.Read);
        return JournalReader.Read(path, file);
    }

    /// <summary>Moves a journal that has content to the first free name of path.1, path.2 and so on.</summary>
    /// <returns>That name, or null if there was nothing to keep.</returns>
    public static string? SetAside(string path)
    {
        using FileStream older = OpenToWrite(path);
        if (older.Length == 0)
            return null;
        string kept = Enumerable.Range(1, int.MaxValue).Select(k => $"{path}.{k}").First(name => !Path.Exists(name));

        // Windows moves no open file. Elsewhere the lock stays, so that no other run can begin on the older journal.
        if (OperatingSystem.IsWindows())
            older.Close();
        File.Move(path, kept);
        return kept;
    }

    private static FileStream Open(string path, FileMode mode, FileAccess access, FileShare share)
    {
        FileStream file;
        try
        {
            file = new(path, mode, access, share, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = LockedCodes.Contains(error.HResult)
                ? "Another run is using this journal. Wait for it, or name another (JOURNAL_FILE)."
                : $"The journal (JOURNAL_FILE) cannot be opened. {error.Message}";
            throw new JournalException(new(path, null, cause), error);
        }

        if (file.CanSeek)
            return file;
        file.Dispose();
        throw new JournalException(new(path, null, "A journal must be a file, not a pipe or a terminal."));
    }
}
