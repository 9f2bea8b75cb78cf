namespace SurrogateMads.Running;

/// <summary>A program and its arguments, which no shell reads. Each call appends its input file. Immutable.</summary>
/// <param name="Program">The executable's path, or its name on the search path.</param>
/// <param name="Arguments">The arguments before the input file.</param>
public sealed record BlackboxCommand(string Program, ImmutableArray<string> Arguments)
{
    /// <summary>Where the program runs; null for the current folder.</summary>
    public string? WorkingFolder { get; init; }

    /// <summary>After this time a call is ended with its children, and its points fail. Null for no limit.</summary>
    /// <exception cref="ArgumentException">It is not positive, or is over 49 days.</exception>
    public TimeSpan? Timeout
    {
        get;
        init => field = value is { } timeout ? Timeouts.Checked(timeout) : null;
    }

    /// <summary>
    /// Whether the outputs are in a file named as the input file with <c>.output</c> appended, and not printed.
    /// </summary>
    public bool WritesOutputFile { get; init; }

    /// <summary>Further programs, which run after this one on the same input, and give the later outputs.</summary>
    internal ImmutableArray<BlackboxCommand> Followers { get; init; } = [];

    internal IEnumerable<BlackboxCommand> Programs => Followers.Prepend(this);

    /// <summary>The words, with quotes around those that hold a blank.</summary>
    public override string ToString() =>
        string.Join(' ', Arguments.Prepend(Program).Select(word => word.Contains(' ') ? $"\"{word}\"" : word))
        + string.Concat(Followers.Select(follower => $", then {follower}"));

    internal static string OutputFileOf(string input) => input + ".output";
}
