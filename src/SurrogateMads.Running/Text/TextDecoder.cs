using System.Text;
using System.Text.Unicode;

namespace SurrogateMads.Running;

/// <summary>The one place where bytes become lines, for files and for a blackbox's output alike.</summary>
internal static class TextDecoder
{
    private const int WesternCodePage = 1252;

    /// <summary>The lines of a file.</summary>
    /// <exception cref="IOException">It cannot be read, is too large, or is not text.</exception>
    public static string[] ReadLines(string path)
    {
        if (!File.Exists(path))
            throw new IOException(Directory.Exists(path) ? "It is a folder, not a file." : "There is no such file.");

        // A pipe or a device has no length, so the limit applies while reading.
        using FileStream file = File.OpenRead(path);
        using var content = new MemoryStream();
        var buffer = new byte[4096];
        while (content.Length <= Limits.FileBytes && file.Read(buffer) is var count and > 0)
            content.Write(buffer, 0, count);
        if (content.Length > Limits.FileBytes)
            throw new IOException($"The file is larger than the limit of {Limits.FileBytes >> 20} MB.");

        string text = Decode(content.ToArray());
        return text.Contains('\0') ? throw new IOException("It is not a text file.") : text.Split('\n');
    }

    /// <summary>The text, with a line feed for every line end, and without invisible marks.</summary>
    public static string Decode(byte[] bytes) =>
        EncodingOf(bytes)
            .GetString(bytes)
            .Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .ReplaceLineEndings("\n")
            .Replace("\uFEFF", "", StringComparison.Ordinal)
            .Replace("\u200B", "", StringComparison.Ordinal)
            .TrimEnd('\u001A');

    /// <summary>Someone else's text, made fit for a message: short, on one line, with no terminal control.</summary>
    public static string Quote(string text, int length = 60)
    {
        string shown = text.Length > length ? text[..length] + "..." : text;
        return $"'{string.Concat(shown.Select(c => c == '\n' ? "\\n" : char.IsControl(c) ? " " : c.ToString()))}'";
    }

    // Keywords and numbers are ASCII, so a zero byte beside the first one shows UTF-16 that has no mark.
    private static Encoding EncodingOf(byte[] bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!,
        };
}
