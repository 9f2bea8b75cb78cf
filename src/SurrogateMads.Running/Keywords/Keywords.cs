namespace SurrogateMads.Running;

/// <summary>The one list of keywords, which drives the reader, its suggestions, the help and the manual.</summary>
internal static class Keywords
{
    /// <summary>Lines are read in this order, not the file's, so a keyword may rely on those above it.</summary>
    public static Keyword[] All { get; } =
    [
        .. ProblemKeywords.All,
        .. AlgorithmKeywords.All,
        .. CallKeywords.All,
        .. StopKeywords.All,
        .. FileKeywords.All,
        .. ForeignKeywords.All,
    ];

    private static readonly Dictionary<string, Keyword> ByName = All.SelectMany(
            keyword => keyword.Spellings,
            (keyword, name) => (name, keyword)
        )
        .ToDictionary();

    /// <summary>The row for a name in capitals, or null. An exact spelling goes before a family.</summary>
    public static Keyword? Find(string name) =>
        ByName.GetValueOrDefault(name)
        ?? (
            // A family must not swallow a slip in a keyword that matters, such as SGTE_EXEE.
            Spelling.Nearest(name, NamesOf(keyword => keyword.Treatment != Treatment.Ignored), mostEdits: 1)
                is null
                ? ByName
                    .FirstOrDefault(family =>
                        family.Key is [.. var stem, '*'] && name.StartsWith(stem, StringComparison.Ordinal)
                    )
                    .Value
                : null
        );

    /// <summary>The keyword that a word most likely meant, or null.</summary>
    public static string? Nearest(string word) =>
        Spelling.Nearest(word, NamesOf(_ => true), Math.Clamp(word.Length / 3, 1, 5));

    private static IEnumerable<string> NamesOf(Func<Keyword, bool> isWanted) =>
        All.Where(isWanted).SelectMany(keyword => keyword.Spellings).Where(name => !name.EndsWith('*'));
}
