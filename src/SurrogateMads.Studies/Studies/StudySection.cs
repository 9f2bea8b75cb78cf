namespace SurrogateMads.Studies;

/// <summary>The result of one of a study's experiments. Immutable.</summary>
public sealed class StudySection
{
    internal StudySection(
        string title,
        string table,
        IEnumerable<Scorecard> scorecards,
        ImmutableArray<Peer> peers = default
    ) => (Title, Table, Scorecards, Peers) = (title, table, [.. scorecards], peers.IsDefault ? [] : peers);

    /// <summary>The experiment's name.</summary>
    public string Title { get; }

    /// <summary>Its figures, as plain text.</summary>
    public string Table { get; }

    /// <summary>The scores of each solver that was run.</summary>
    public ImmutableArray<Scorecard> Scorecards { get; }

    /// <summary>The recorded solvers on the same problems, with their versions and methods.</summary>
    public ImmutableArray<Peer> Peers { get; }

    /// <summary>The title and the table.</summary>
    public override string ToString() => $"{Title}\n{Table}";
}
