using System.Buffers;
using System.Text;

namespace SurrogateMads.Running;

/// <summary>Reads a file that a person may have saved, a line at a time, in time linear in its size.</summary>
internal static class TextFile
{
    private const int ChunkLength = 1 << 16;

    private static readonly SearchValues<char> LineEnds = SearchValues.Create("\r\n\u0085\u2028\u2029");

    /// <summary>The lines, without their ends and without invisible marks.</summary>
    /// <exception cref="InputFileException">It cannot be read, is too large, or is not text.</exception>
    public static IEnumerable<(int Number, string Text)> Lines(string path, long mostBytes)
    {
        using StreamReader reader = Guarded(path, () => Open(path, mostBytes));
        var (chunk, line) = (new char[ChunkLength], new StringBuilder());
        int number = 1,
            returns = 0;
        while (Guarded(path, () => reader.Read(chunk)) is var length and > 0)
            for (int at = 0; at < length; at++)
            {
                // A line feed ends one line with all the returns before it: a second conversion doubles them.
                if (chunk[at] == '\r')
                {
                    returns++;
                    continue;
                }

                bool isEnd = LineEnds.Contains(chunk[at]);
                for (int ends = isEnd ? 1 : returns; ends > 0; ends--)
                    yield return Take();
                returns = 0;
                if (isEnd)
                    continue;
                int run = chunk.AsSpan(at..length).IndexOfAny(LineEnds) is >= 0 and var end ? end : length - at;
                if (line.Append(chunk, at, run).Length > Limits.LineLength)
                    throw new InputFileException(
                        new(path, number, $"The line is over the limit of {Limits.Size(Limits.LineLength)}.")
                    );
                at += run - 1;
            }

        yield return Take();

        (int, string) Take()
        {
            string text = TextDecoder.Visible(line.ToString());
            line.Clear();
            return text.Contains('\0')
                ? throw new InputFileException(new(path, number, "It is not a text file."))
                : (number++, text);
        }
    }

    /// <summary>Throws what <see cref="Replace"/> would throw for want of permission, and changes nothing.</summary>
    public static void RequireReplaceable(string path) =>
        File.Create(DraftOf(FileNames.Real(path)), 1, FileOptions.DeleteOnClose).Dispose();

    /// <summary>Writes a file beside its place and then moves it there, so that a crash leaves the older one.</summary>
    public static void Replace(string path, Action<TextWriter> write)
    {
        string target = FileNames.Real(path),
            draft = DraftOf(target);
        try
        {
            using (var writer = new StreamWriter(draft) { NewLine = "\n" })
            {
                write(writer);
                writer.Flush();
                Disk.Flush((FileStream)writer.BaseStream);
            }

            // A move would replace a device such as /dev/null, which like an empty file has nothing to lose.
            if (new FileInfo(target) is { Exists: true, Length: 0 })
                File.WriteAllBytes(target, File.ReadAllBytes(draft));
            else
                File.Move(draft, target, overwrite: true);
            Disk.FlushFolderOf(target);
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }

    /// <summary>
    /// Waits, for up to ten minutes, until no other process holds this file's lock. Disposal releases it.
    /// </summary>
    public static IDisposable Lock(string path)
    {
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                return new FileStream(
                    FileNames.Real(path) + ".lock",
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    0,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException error) when (IsLocked(error) && attempt < 12_000)
            {
                Thread.Sleep(50);
            }
            catch (UnauthorizedAccessException) when (OperatingSystem.IsWindows() && attempt < 100)
            {
                // So Windows answers while the last holder's file is being deleted.
                Thread.Sleep(50);
            }
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, and the sharing violation of Windows.</summary>
    public static bool IsLocked(Exception error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);

    /// <summary>.NET reports a file that passes the process's size limit as an argument out of range.</summary>
    public static bool IsWriteFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <summary>Why a write failed, without a full stop.</summary>
    public static string CauseOf(Exception error) =>
        error is ArgumentOutOfRangeException ? "File too large" : error.Message.TrimEnd('.');

    private static string DraftOf(string path) => $"{path}.{Path.GetRandomFileName()}.part";

    private static StreamReader Open(string path, long mostBytes)
    {
        if (!File.Exists(path))
            throw new IOException(Directory.Exists(path) ? "It is a folder, not a file." : "There is no such file.");
        Stream file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (!file.CanSeek || file.Length == 0)
            file = Buffered(file, mostBytes = Math.Min(mostBytes, Limits.ParameterBytes));
        if (file.Length > mostBytes)
        {
            file.Dispose();
            throw new IOException($"The file is larger than the limit of {Limits.Size(mostBytes)}.");
        }

        return new(file, TextDecoder.EncodingOf(file), detectEncodingFromByteOrderMarks: false, ChunkLength);
    }

    // A pipe or a device has no length, so the limit applies while reading.
    private static MemoryStream Buffered(Stream source, long mostBytes)
    {
        using (source)
        {
            var (content, chunk) = (new MemoryStream(), new byte[ChunkLength]);
            while (content.Length <= mostBytes && source.Read(chunk) is var count and > 0)
                content.Write(chunk, 0, count);
            content.Position = 0;
            return content;
        }
    }

    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputFileException(new(path, null, error.Message));
        }
    }
}
