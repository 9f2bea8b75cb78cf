namespace SurrogateMads.Running;

/// <summary>Reads a blackbox's standard output: line k answers point k, and later lines are free.</summary>
internal static class OutputReader
{
    /// <summary>A failure here means unreadable text. NaN is readable, and the core judges it.</summary>
    public static Outcome[] Read(string text, int points, ImmutableArray<Output> outputs)
    {
        string[] lines = (points == 1 ? text.TrimStart() : text).Split('\n', points + 1);
        if (points == 1 && Words(lines[0]).Length == 1 && IsColumn(text, outputs.Length))
            lines = [text];
        return [.. Enumerable.Range(0, points).Select(k => Answer(k < lines.Length ? Words(lines[k]) : [], outputs))];
    }

    private static bool IsColumn(string text, int count) =>
        Words(text).Length == count && text.Split('\n').All(line => Words(line).Length <= 1);

    private static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static Outcome Answer(string[] words, ImmutableArray<Output> outputs)
    {
        if (words.Length != outputs.Length)
            return new Outcome.Failure(
                $"The blackbox printed {words.Length} value{(words.Length == 1 ? "" : "s")} on its line, "
                    + $"and BB_OUTPUT_TYPE declares {outputs.Length}."
            );

        var values = new double[words.Length];
        foreach (var (j, word) in words.Index())
        {
            double? value = Numbers.Parse(word);
            if (value is null && outputs[j] != Output.Extra)
                return new Outcome.Failure($"Output {j} is {TextDecoder.Quote(word)}, which is not a number.");
            values[j] = value ?? double.NaN;
        }

        return Outcome.Of(values);
    }
}
