namespace SurrogateMads.Running;

/// <summary>Reads a blackbox's standard output: line k answers point k, and later lines are free.</summary>
internal static class OutputReader
{
    /// <summary>A failure here means unreadable text. NaN is readable, and the core judges it.</summary>
    public static Outcome[] Read(string text, int points, ImmutableArray<Output> outputs)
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
