namespace SurrogateMads.Running;

/// <summary>Reads BB_OUTPUT_TYPE.</summary>
internal static class OutputTypes
{
    public static void Read(Draft draft, Entry entry)
    {
        string[] words = [.. VectorForms.Words(entry).Where(word => word is not ("(" or ")"))];
        if (words.Length > Limits.Outputs)
            throw entry.Error($"There are {words.Length} outputs, and the limit is {Limits.Outputs}.");

        // The core decides which lists of outputs make a problem; asking it now gives its objection this line.
        draft.Outputs = [.. new Problem([Variable.Real()], words.Select(word => Kind(draft, entry, word))).Outputs];
    }

    private static Output Kind(Draft draft, Entry entry, string word)
    {
        string name = word.ToUpperInvariant();
        if (name is "CNT_EVAL")
            draft.Warn(entry, "CNT_EVAL is only recorded: every evaluation counts against the budget.");
        if (name is "PEB" or "F")
            draft.Warn(entry, $"{name} is treated as PB.");
        return name switch
        {
            "OBJ" => Output.Objective,
            "PB" or "CSTR" or "PEB" or "F" => Output.ProgressiveBarrier,
            "EB" => Output.ExtremeBarrier,
            "EXTRA_O" or "NOTHING" or "-" or "BBO_UNDEFINED" or "CNT_EVAL" or "STAT_AVG" or "STAT_SUM" => Output.Extra,
            "EQPB" => draft.Equality,
            _ => throw entry.Error(
                $"{TextDecoder.Quote(word)} is not an output type. Use OBJ, PB, EB, EQPB or EXTRA_O."
            ),
        };
    }
}
