using System.Text.Json;

namespace SurrogateMads.Running;

/// <summary>What the lines of a journal say.</summary>
internal sealed class JournalContent
{
    /// <summary>Null if the file has no whole line.</summary>
    public JournalHeader? Header { get; set; }

    public List<JournalEntry> Entries { get; } = [];

    public Dictionary<Point, Outcome> SurrogateCalls { get; } = [];

    /// <summary>The bytes up to the end of the last whole record, without its line feed.</summary>
    public long WholeLength { get; set; }

    /// <summary>The number of the last line, if a crash left it unfinished.</summary>
    public int? CutOffLine { get; set; }
}

/// <summary>A journal's first line.</summary>
internal sealed record JournalHeader(Guid Run, long? Seed, JsonElement Problem, int Dimension);

/// <summary>A finished evaluation.</summary>
/// <param name="Evaluation">The point and its outcome.</param>
/// <param name="Asks">
/// The calls of <see cref="Mads.Ask"/> since the entry before; null if a warm start has told it without asking.
/// </param>
/// <param name="SharesCall">Whether it was in one block with the entry before.</param>
internal sealed record JournalEntry(Evaluation Evaluation, int? Asks, bool SharesCall);
