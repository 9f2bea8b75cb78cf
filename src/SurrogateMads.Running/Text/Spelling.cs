namespace SurrogateMads.Running;

/// <summary>Finds the word that a misspelling most likely meant.</summary>
internal static class Spelling
{
    /// <summary>The distance between two words takes a time that is quadratic in their length.</summary>
    private const int LongestSuggested = 100;

    /// <summary>The nearest of the words, or null if none is near.</summary>
    public static string? Nearest(string word, IEnumerable<string> words, int mostEdits) =>
        words
            .Where(other => Math.Abs(other.Length - word.Length) <= mostEdits)
            .Select(other => (Word: other, Edits: Edits(word, other)))
            .Where(match => match.Edits <= mostEdits)
            .OrderBy(match => match.Edits)
            .Select(match => match.Word)
            .FirstOrDefault();

    /// <summary>A sentence to append to an error about one of the user's names, or nothing.</summary>
    public static string Suggestion(string word, IEnumerable<string> words)
    {
        string[] sorted = [.. words.Order(StringComparer.Ordinal)];
        string? meant =
            Array.Find(sorted, other => other.Equals(word, StringComparison.OrdinalIgnoreCase))
            ?? (word.Length > LongestSuggested ? null : Nearest(word, sorted, Math.Clamp(word.Length / 2, 1, 3)));
        return meant is null ? "" : $" Did you mean {meant}?";
    }

    /// <summary>Levenshtein's distance, with a swap of neighbours as one edit.</summary>
    private static int Edits(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }

        return edits[a.Length, b.Length];
    }
}
