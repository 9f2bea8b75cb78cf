namespace SurrogateMads.Running;

/// <summary>
/// Reads a blackbox's standard output: line k answers point k, and later lines are free. Where that fails, and there is
/// exactly one line with the right numbers for each point, those lines are the answers.
/// </summary>
internal static class OutputReader
{
    /// <summary>Longer text may have been cut in some encoding, within a number or before the true answer.</summary>
    private const int LongestSearched = Limits.StreamBytes / 4;

    /// <summary>A failure here means unreadable text. NaN is readable, and the core judges it.</summary>
    public static Outcome[] Read(string text, int points, ImmutableArray<Output> outputs)
    {
        Outcome[] inPlace = InPlace(text, points, outputs);
        if (AreReadable(inPlace) || text.Length >= LongestSearched)
            return inPlace;
        if (Candidates(text, outputs).Take(points + 1).ToArray() is var found && found.Length == points)
            return found;

        string[] rest = [.. text.Split('\n').SkipWhile(line => !IsNumeric(line))];
        return found is [] && InPlace(string.Join('\n', rest), points, outputs) is var column && AreReadable(column)
            ? column
            : inPlace;
    }

    /// <summary>The answer of each line that could be one.</summary>
    public static IEnumerable<Outcome> Candidates(string text, ImmutableArray<Output> outputs) =>
        text.Split('\n')
            .Select(Words)
            .Where(words => words.Length == outputs.Length)
            .Select(words => Answer(words, outputs))
            .OfType<Outcome.Success>();

    public static bool AreReadable(Outcome[] outcomes) => outcomes.All(outcome => outcome is Outcome.Success);

    /// <summary>Whether a line has numbers, and nothing else.</summary>
    public static bool IsNumeric(string line) =>
        Words(line) is [_, ..] words && words.All(word => Numbers.Parse(word) is not null);

    /// <summary>Reads by position alone, as NOMAD does.</summary>
    public static Outcome[] InPlace(string text, int points, ImmutableArray<Output> outputs)
    {
        string[] lines = (points == 1 ? text.TrimStart() : text).Split('\n', points + 1);
        if (
            outputs.Length > 1
            && Words(lines[0]).Length == 1
            && Column(text) is { } column
            && column.Length == (long)points * outputs.Length
        )
            return [.. column.Chunk(outputs.Length).Select(words => Answer(words, outputs))];
        return [.. Enumerable.Range(0, points).Select(k => Answer(k < lines.Length ? Words(lines[k]) : [], outputs))];
    }

    /// <summary>The words, if each has a line of its own.</summary>
    private static string[]? Column(string text) =>
        text.Split('\n').All(line => Words(line).Length <= 1) ? Words(text) : null;

    private static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public static Outcome Answer(ReadOnlySpan<string> words, ImmutableArray<Output> outputs)
    {
        if (words.Length != outputs.Length)
            return new Outcome.Failure(
                $"The blackbox printed {words.Length} value{(words.Length == 1 ? "" : "s")} on its line, "
                    + $"and BB_OUTPUT_TYPE declares {outputs.Length}."
            );

        var values = new double[words.Length];
        for (int j = 0; j < words.Length; j++)
        {
            double? value = Numbers.Parse(words[j]);
            if (value is null && outputs[j].Kind != OutputKind.Extra)
                return new Outcome.Failure($"Output {j} is {TextDecoder.Quote(words[j])}, which is not a number.");
            values[j] = value ?? double.NaN;
        }

        return Outcome.Of(values);
    }
}
