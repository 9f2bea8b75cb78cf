namespace SurrogateMads.Running;

/// <summary>NOMAD's names for the kinds of output.</summary>
internal static class OutputTypes
{
    public static void Read(Draft draft, Entry entry)
    {
        string[] words = [.. VectorForms.Words(entry).Where(word => word is not ("(" or ")"))];
        if (words.Length > Limits.Outputs)
            throw entry.Error($"There are {words.Length} outputs, and the limit is {Limits.Outputs}.");
        foreach (string name in words.Select(word => word.ToUpperInvariant()).Intersect(["PEB", "F"]))
            draft.Warn(entry, $"{name} is treated as PB.");
        var outputs = words.Select(word =>
            Named(word, draft.Equality)
            ?? throw entry.Error(
                $"{TextDecoder.Quote(word)} is not an output type. Use OBJ, PB, EB, EQPB, CNT_EVAL or EXTRA_O."
            )
        );

        // The core decides which lists of outputs make a problem; asking it now gives its objection this line.
        draft.Outputs = [.. new Problem([Variable.Real()], outputs).Outputs];
    }

    /// <summary>The suffix -R matters only to DiscoMads, which is refused by its own keyword.</summary>
    public static Output? Named(string word, Output equality) =>
        word.ToUpperInvariant() switch
        {
            "OBJ" or "OBJ-R" => Output.Objective,
            "PB" or "PB-R" or "CSTR" or "CSTR-R" or "PEB" or "F" => Output.ProgressiveBarrier,
            "EB" or "EB-R" => Output.ExtremeBarrier,
            "EQPB" => equality,
            "CNT_EVAL" => Output.Counted,
            "EXTRA_O" or "NOTHING" or "-" or "BBO_UNDEFINED" or "STAT_AVG" or "STAT_SUM" => Output.Extra,
            _ => null,
        };

    public static string NameOf(Output output) =>
        output.Kind switch
        {
            OutputKind.Objective => "OBJ",
            OutputKind.ProgressiveBarrier => double.IsFinite(output.Lower) ? "EQPB" : "PB",
            OutputKind.ExtremeBarrier => "EB",
            OutputKind.Counted => "CNT_EVAL",
            _ => "EXTRA_O",
        };
}
