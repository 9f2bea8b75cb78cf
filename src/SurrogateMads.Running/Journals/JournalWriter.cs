namespace SurrogateMads.Running;

/// <summary>Appends lines to a journal's file, from any thread, as long as it is the only one who does.</summary>
internal sealed class JournalWriter
{
    private readonly string path,
        realPath;

    private readonly FileStream file;
    private readonly Lock gate = new();
    private long length;

    /// <summary>Goes on after the whole lines, and drops whatever follows them.</summary>
    public JournalWriter(string path, FileStream file, JournalContent content)
    {
        (this.path, realPath, this.file) = (path, FileNames.Real(path), file);
        Disk.AppendOnly(file);
        length = file.Position = content.Length;
        if (content.EndsWithWholeLine)
            return;
        if (length > content.WholeLength)
            file.SetLength(length = content.WholeLength);
        if (content.Header is not null)
            Append([
                [(byte)'\n'],
            ]);
    }

    /// <summary>A failed write may have left half a line, which is harmless only while it stays the last.</summary>
    public JournalException? Failure { get; private set; }

    /// <summary>Writes the first line, and returns when the file's name is on the disk too.</summary>
    public void Begin(byte[] header)
    {
        Append([header]);
        if (length > 0)
            Guarded(() => Disk.FlushFolderOf(path));
    }

    /// <summary>Returns when the lines are on the disk.</summary>
    public void Append(IEnumerable<byte[]> lines) =>
        Guarded(() =>
        {
            if (HasChanged())
                throw new JournalException(
                    new(
                        path,
                        null,
                        "The journal was changed or moved under this run, so it stops. Another run may be using it, "
                            + "on a file system without locks. When that has ended, resume (--resume)."
                    )
                );
            byte[] bytes = [.. lines.SelectMany(line => line)];
            file.Write(bytes.AsSpan());
            Disk.Flush(file);

            // A device such as /dev/null stays empty.
            length = file.Length == 0 ? 0 : length + bytes.Length;
        });

    // Windows enforces the lock, and its folders may list an open file with an older length.
    private bool HasChanged() =>
        file.Length != length
        || (
            !OperatingSystem.IsWindows()
            && !(new FileInfo(realPath) is { Exists: true } named && named.Length == length)
        );

    private void Guarded(Action write)
    {
        lock (gate)
        {
            if (Failure is not null)
                throw Failure;
            try
            {
                write();
            }
            catch (Exception error) when (TextFile.IsWriteFailure(error))
            {
                string message =
                    $"The journal cannot be written, so the run stops: {TextFile.CauseOf(error)}. "
                    + "Its earlier evaluations are safe: make room, then resume (--resume).";
                throw Failure = error as JournalException ?? new(new(path, null, message), error);
            }
        }
    }
}
