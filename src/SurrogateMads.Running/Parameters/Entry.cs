using static SurrogateMads.Running.TextDecoder;

namespace SurrogateMads.Running;

/// <summary>One line of a parameter file, and the readings of its values. Each error names the line.</summary>
internal sealed record Entry(string File, int Line, string Name, string[] Values)
{
    /// <summary>The values in capitals, for a choice of several words.</summary>
    public string Phrase => string.Join(' ', Values).ToUpperInvariant();

    /// <summary>The answer, if the value is a spelling of yes or no.</summary>
    public bool? YesOrNo =>
        Phrase switch
        {
            "Y" or "YES" or "TRUE" or "1" => true,
            "N" or "NO" or "FALSE" or "0" => false,
            _ => null,
        };

    public Diagnostic Say(string message) => new(File, Line, $"{Name}: {message}");

    public ParameterFileException Error(string message) => new(Say(message));

    /// <summary>Places the core's objections on this line.</summary>
    public void Blame(Action action)
    {
        try
        {
            action();
        }
        catch (ArgumentException error)
        {
            throw Error(error.Message);
        }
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
        Numbers.Parse(word) is { } value && double.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw Error(FormattableString.Invariant($"{Quote(word)} is not a whole number from {least} to {most}."));

    public int Count(int least, int most) => (int)Whole(Word(), least, most);

    /// <summary>A count, or null for INF and for any other limit that no run can reach.</summary>
    public int? Limit(int least) => Numbers.Parse(Word()) > int.MaxValue ? null : Count(least, int.MaxValue);
}
