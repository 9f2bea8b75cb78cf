using static SurrogateMads.Running.TextDecoder;

namespace SurrogateMads.Running;

/// <summary>One line of a parameter file, and the readings of its values. Each error names the line.</summary>
internal sealed record Entry(string File, int Line, string Name, string[] Values)
{
    /// <summary>The values as they were typed, with their quotes, for a formula.</summary>
    public string Text { get; private init; } = "";

    /// <summary>The values in capitals, for a choice of several words.</summary>
    public string Phrase => Numbers.WithPlainDashes(string.Join(' ', Values)).ToUpperInvariant();

    /// <summary>The answer, if the value is a spelling of yes or no.</summary>
    public bool? YesOrNo =>
        Phrase switch
        {
            "Y" or "YES" or "TRUE" or "1" => true,
            "N" or "NO" or "FALSE" or "0" => false,
            _ => null,
        };

    /// <summary>The values, each with whether it was quoted.</summary>
    public Word[] Words { get; private init; } = [];

    /// <summary>A line whose first word is the keyword.</summary>
    public static Entry Of(string file, SplitLine line) =>
        new(file, line.Line, line.Words[0].Text.ToUpperInvariant(), line.Texts[1..])
        {
            Text = line.Text[line.Words[0].Place.End..line.Words[^1].Place.End].Trim(),
            Words = line.Words[1..],
        };

    /// <summary>The end of <see cref="Text"/>, without its quotes if it is one quoted word.</summary>
    public string Unquoted(string end) =>
        Words[^1] is { IsQuoted: true, Place: var place } && end.Trim().Length == place.End.Value - place.Start.Value
            ? Values[^1]
            : end;

    public Diagnostic Say(string message) => new(File, Line, $"{Name}: {message}");

    public InputFileException Error(string message) => new(Say(message));

    /// <summary>Places the core's objections, and those to a path, on this line.</summary>
    public void Blame(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error)
            when (error is ArgumentException or UnauthorizedAccessException or IOException and not JournalException)
        {
            throw Error(error.Message);
        }
    }

    /// <summary>Reads a file that this line names. A fault of the whole file is placed here.</summary>
    public T Reading<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputFileException error) when (error.Diagnostic.Line is null)
        {
            throw Error($"Cannot read {path}. {error.Diagnostic.Message}");
        }
    }

    /// <summary>The values as distinct names, one for each thing that another keyword declares.</summary>
    public string[] Names(int count, string declaration)
    {
        string[] names = [.. Values];
        if (
            names is [['(' or '[', ..], ..] and [.., [.., ')' or ']']]
            && names[0].IndexOfAny([')', ']']) is var end
            && (end < 0 || names.Length == 1)
        )
        {
            names[0] = names[0][1..];
            names[^1] = names[^1][..^1];
        }

        names = [.. names.Select(name => name.TrimEnd(',')).Where(name => name != "")];
        return names.Length != count
                ? throw Error($"There are {names.Length} names, and {declaration} calls for {count}.")
            : names.Any(string.IsNullOrWhiteSpace) ? throw Error("A name is empty.")
            : names.CountBy(name => name).FirstOrDefault(use => use.Value > 1).Key is { } twice
                ? throw Error($"{Quote(twice)} is there twice.")
            : names;
    }

    public string Word() =>
        Values switch
        {
            [var word] when !string.IsNullOrWhiteSpace(word) => word,
            [_] => throw Error("The value is empty."),
            _ => throw Error(
                $"It takes one value, not {Values.Length}. Quote a value with blanks; # starts a comment."
            ),
        };

    public bool Boolean() => YesOrNo ?? throw Error($"It takes yes or no, not {Quote(string.Join(' ', Values))}.");

    /// <summary>A number, which may be infinite.</summary>
    public double Real(string word) =>
        Numbers.Parse(word) is { } value and not double.NaN
            ? value
            : throw Error(
                $"{Quote(word)} is not a number." + (word.Contains(',') ? " The decimal mark is a point." : "")
            );

    public long Whole(string word, long least, long most) =>
        word is [.., >= '0' and <= '9', '.', '0', '0', '0']
            ? throw Error($"In {Quote(word)} the point could separate decimals or thousands. Write the digits alone.")
        : Numbers.Parse(word) is { } value && double.IsInteger(value) && value >= least && value <= most ? (long)value
        : throw Error(FormattableString.Invariant($"{Quote(word)} is not a whole number from {least} to {most}."));

    public int Count(int least, int most) => (int)Whole(Word(), least, most);

    /// <summary>A count, or null for INF, for NOMAD 3's -1, and for any other limit that no run can reach.</summary>
    public int? Limit(int least) => Numbers.Parse(Word()) is -1 or > int.MaxValue ? null : Count(least, int.MaxValue);
}
