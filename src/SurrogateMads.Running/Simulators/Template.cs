using System.Text;

namespace SurrogateMads.Running;

/// <summary>A deck, or a word of a command, with placeholders. It is kept as bytes, which stay as they are.</summary>
internal sealed class Template
{
    private readonly byte[] bytes;
    private readonly Encoding encoding;
    private readonly List<(Range Place, Placeholder Placeholder)> holes = [];
    private readonly List<(Placeholder, int)> distinct = [];

    private Template(byte[] bytes, Encoding encoding) => (this.bytes, this.encoding) = (bytes, encoding);

    /// <summary>Each placeholder once, with the line on which it first stands.</summary>
    public IReadOnlyList<(Placeholder Placeholder, int Line)> Placeholders => distinct;

    public ReadOnlySpan<byte> Bytes => bytes;

    /// <exception cref="InputFileException">A placeholder is wrong.</exception>
    public static Template OfFile(string path, byte[] bytes, Quantities quantities) =>
        new Template(bytes, TextDecoder.EncodingOf(new MemoryStream(bytes))).Parsed(
            quantities,
            (line, cause) => new InputFileException(new(path, line, cause))
        );

    /// <exception cref="ArgumentException">A placeholder is wrong.</exception>
    public static Template OfWord(string word, Quantities quantities) =>
        new Template(Encoding.UTF8.GetBytes(word), Encoding.UTF8).Parsed(
            quantities,
            (_, cause) => new ArgumentException(cause)
        );

    public void WriteTo(Stream target, double[] values)
    {
        int done = 0;
        foreach (var (place, placeholder) in holes)
        {
            target.Write(bytes.AsSpan(done..place.Start));
            target.Write(encoding.GetBytes(placeholder.At(values)));
            done = place.End.Value;
        }

        target.Write(bytes.AsSpan(done));
    }

    public string TextAt(double[] values)
    {
        using var text = new MemoryStream();
        WriteTo(text, values);
        return encoding.GetString(text.ToArray());
    }

    /// <summary>The text with its placeholders.</summary>
    public override string ToString() => encoding.GetString(bytes);

    private Template Parsed(Quantities quantities, Func<int, string, Exception> fault)
    {
        byte[] brace = encoding.GetBytes("{"),
            opening = encoding.GetBytes("{{"),
            closing = encoding.GetBytes("}}");

        // Decks of classic Mac OS end their lines with a return alone.
        byte[] lineEnd = encoding.GetBytes(Find(encoding.GetBytes("\n"), 0, bytes.Length) < 0 ? "\r" : "\n");
        Dictionary<string, Placeholder> known = [];
        for (int done = 0, line = 1, start; (start = Find(opening, done, bytes.Length)) >= 0;)
        {
            for (int end; (end = Find(lineEnd, done, start)) >= 0; done = end + lineEnd.Length)
                line++;

            // SPICE and JSON put braces of their own around a value.
            while (bytes.AsSpan(start + opening.Length).StartsWith(brace))
                start += brace.Length;
            int stop = Find(closing, start, bytes.Length);
            if (stop < 0 || Find(lineEnd, start, stop) >= 0)
                throw fault(line, "{{ is not closed on its line. To write the braces themselves, use {{\"{{\"}}.");
            if (holes.Count == Limits.Placeholders)
                throw fault(line, $"The template is over the limit of {Limits.Placeholders} placeholders.");

            string inside = encoding.GetString(bytes.AsSpan((start + opening.Length)..stop));
            if (!known.TryGetValue(inside, out Placeholder? placeholder))
            {
                try
                {
                    distinct.Add((known[inside] = placeholder = Writable(Placeholder.Parse(inside, quantities)), line));
                }
                catch (ArgumentException error)
                {
                    throw fault(line, $"In {TextDecoder.Quote($"{{{{{inside}}}}}")}: {error.Message}");
                }
            }

            done = stop + closing.Length;
            holes.Add((start..done, placeholder));
        }

        return this;
    }

    private Placeholder Writable(Placeholder placeholder) =>
        placeholder.Texts.FirstOrDefault(text => encoding.GetString(encoding.GetBytes(text)) != text) is { } label
            ? throw new ArgumentException($"Its encoding has no way to write {TextDecoder.Quote(label)}. Use UTF-8.")
            : placeholder;

    /// <summary>In UTF-16 a match must not begin within a character.</summary>
    private int Find(byte[] sought, int from, int to)
    {
        int unit = encoding.GetByteCount("{");
        for (int at; from <= to && (at = bytes.AsSpan(from..to).IndexOf(sought)) >= 0; from += at + 1)
            if ((from + at) % unit == 0)
                return from + at;
        return -1;
    }
}
