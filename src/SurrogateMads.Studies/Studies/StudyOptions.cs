namespace SurrogateMads.Studies;

/// <summary>How a <see cref="Study"/> is run. Immutable.</summary>
public sealed record StudyOptions
{
    /// <summary>Whether it has its full size, and not one that takes a minute or less.</summary>
    public bool IsFull { get; init; }

    /// <summary>The strategy that is scored. A paper's experiment has its own.</summary>
    public Strategy Strategy { get; init; } = Strategies.Default;

    /// <summary>The seeds of the runs on each problem; none for those of the study's size.</summary>
    /// <exception cref="ArgumentException">One is negative or over a million, or is there twice.</exception>
    public ImmutableArray<long> Seeds
    {
        get;
        init =>
            field =
                value.All(seed => seed is >= 0 and <= 1_000_000) && value.Distinct().Count() == value.Length
                    ? value
                    : throw new ArgumentException("The seeds must be distinct, and from 0 to 1000000.");
    } = [];

    /// <summary>The CSV file that gets a row as each run finishes, or null.</summary>
    public string? RunsFile { get; init; }

    /// <summary>
    /// Whether the runs in that file are taken as done. If not, an older file is kept under a numbered name.
    /// </summary>
    public bool Resumes { get; init; }

    /// <summary>
    /// Hears how many runs are done, and of how many: at the start and after each, one call at a time.
    /// </summary>
    public Action<int, int>? Observer { get; init; }

    /// <summary>The default was developed on seeds below 101, so its scores begin there.</summary>
    internal ImmutableArray<long> SeedsOr(int quick, int full, int first = 101) =>
        Seeds.IsEmpty ? [.. Enumerable.Range(first, IsFull ? full : quick).Select(seed => (long)seed)] : Seeds;
}
