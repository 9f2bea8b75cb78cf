namespace SurrogateMads.Running;

/// <summary>Reads the keywords that vary a named strategy.</summary>
internal static class StrategyReader
{
    public static void Directions(Draft draft, Entry entry)
    {
        IPoll? poll = entry.Phrase switch
        {
            "ORTHO 2N" or "QR 2N" => Polls.Orthogonal,
            "ORTHO" or "ORTHO N+1" or "ORTHO N+1 QUAD" or "ORTHO N+1 NEG" or "N+1 UNI" => Polls.Minimal,
            "COORDINATE" or "CS" or "GPS" or "GPS 2N" or "GPS 2N STATIC" => Polls.Coordinate,
            "SINGLE" or "DOUBLE" or "ORTHO 1" or "ORTHO 2" => null,
            _ when entry.Phrase.Split(' ')[0] is "LT" or "GPS" => null,
            _ => throw Unknown(entry, "ORTHO 2N, ORTHO N+1 or COORDINATE"),
        };
        if (poll is null)
            draft.Warn(entry, $"Ignored. There is no {entry.Phrase} poll.");
        else if (draft.HasChosenPoll)
            draft.Warn(entry, "Ignored. An earlier line has chosen the poll.");
        else
            (draft.Strategy, draft.HasChosenPoll) = (draft.Strategy with { Poll = poll }, true);
    }

    public static void Ordering(Draft draft, Entry entry)
    {
        IOrdering? ordering = entry.Phrase switch
        {
            "QUADRATIC_MODEL" => Orderings.Quadratic,
            "DIR_LAST_SUCCESS" => Orderings.LastSuccess,
            "LEXICOGRAPHICAL" or "RANDOM" or "SURROGATE" => null,
            _ => throw Unknown(entry, "QUADRATIC_MODEL or DIR_LAST_SUCCESS"),
        };
        if (ordering is null)
            draft.Warn(entry, $"Ignored. There is no {entry.Phrase} order, so the strategy keeps its own.");
        else
            draft.Strategy = draft.Strategy with { Ordering = ordering };
    }

    public static void LatinHypercube(Draft draft, Entry entry)
    {
        if (entry.Values.Select(word => (int)entry.Whole(word, 0, Limits.Points)).ToArray() is not [int p0, int pi])
            throw entry.Error("It takes two counts: the points at the first iteration, and at each later one.");
        if (p0 + pi > 0)
            draft.Strategy = draft.Strategy with
            {
                Searches = [Searches.LatinHypercube(p0, pi), .. draft.Strategy.Searches],
            };
    }

    private static ParameterFileException Unknown(Entry entry, string choices) =>
        entry.Error($"{TextDecoder.Quote(entry.Phrase)} is not a choice. Use {choices}.");
}
