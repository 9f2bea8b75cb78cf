namespace SurrogateMads.Running;

/// <summary>What the reader does with a keyword.</summary>
internal enum Treatment
{
    Honoured,

    /// <summary>Accepted with one warning, because the problem stays the same without it.</summary>
    Ignored,

    /// <summary>An error, because ignoring it would change the problem.</summary>
    Refused,
}

/// <summary>One row of <see cref="Keywords.All"/>.</summary>
/// <param name="Names">Blank-separated spellings, or kindred keywords. A final * stands for any ending.</param>
/// <param name="Treatment">What the reader does with it.</param>
/// <param name="Meaning">What it does, or why it is ignored or refused: the text of the manual and of messages.</param>
/// <param name="Read">Carries one line into the draft.</param>
internal sealed record Keyword(string Names, Treatment Treatment, string Meaning, Action<Draft, Entry> Read)
{
    public string[] Spellings { get; } = Names.Split(' ');

    public bool IsRequired { get; init; }

    /// <summary>Whether other keywords have made a required one needless.</summary>
    public Func<Draft, bool> IsSupplied { get; init; } = _ => false;

    /// <summary>The keyword that may stand in for a required one, or null.</summary>
    public string? Alternative { get; init; }

    public bool MayRepeat { get; init; }

    /// <summary>Whether it is read before the others, and before an unknown keyword is judged.</summary>
    public bool IsReadFirst { get; init; }

    /// <summary>Blank-separated keywords that say the same in another style, and so cannot stand beside it.</summary>
    public string Rivals { get; init; } = "";

    /// <summary>Runs after its lines, if there are any or not.</summary>
    public Action<Draft> Conclude { get; init; } = _ => { };

    /// <summary>Its treatment, as the help and the manual word it.</summary>
    public string Status => IsRequired ? "Required" : Treatment.ToString();

    public static Keyword Honoured(string names, string meaning, Action<Draft, Entry> read) =>
        new(names, Treatment.Honoured, meaning, read);

    public static Keyword Required(string names, string meaning, Action<Draft, Entry> read) =>
        Honoured(names, meaning, read) with
        {
            IsRequired = true,
        };

    public static Keyword Repeatable(string names, string meaning, Action<Draft, Entry> read) =>
        Honoured(names, meaning, read) with
        {
            MayRepeat = true,
        };

    public static Keyword Ignored(string names, string reason) =>
        new(names, Treatment.Ignored, reason, (draft, entry) => draft.Warn(entry, $"Ignored. {reason}"))
        {
            MayRepeat = true,
        };

    /// <summary>Refused, unless the value is the yes or no that leaves the feature off.</summary>
    public static Keyword Refused(string names, string reason, bool? unless = null) =>
        new(
            names,
            Treatment.Refused,
            reason,
            (_, entry) =>
            {
                if (unless is null || (entry.YesOrNo ?? (Numbers.Parse(entry.Phrase) == 0 ? false : null)) != unless)
                    throw entry.Error($"Not supported. {reason}");
            }
        )
        {
            MayRepeat = true,
            IsReadFirst = true,
        };
}
