using System.Text.Json;

namespace SurrogateMads.Running;

/// <summary>What the lines of a journal say.</summary>
internal sealed class JournalContent
{
    /// <summary>The first line, with the latest problem. Null if the file has no whole line.</summary>
    public JournalHeader? Header { get; set; }

    /// <summary>The evaluations, without those that an outage has voided.</summary>
    public List<JournalEntry> Entries { get; } = [];

    public Dictionary<Point, Outcome> SurrogateCalls { get; } = [];

    /// <summary>Why the run stopped, if the last line says so.</summary>
    public StopKind? End { get; set; }

    /// <summary>The bytes that were read.</summary>
    public long Length { get; set; }

    /// <summary>The bytes up to the end of the last whole record, without its line feed.</summary>
    public long WholeLength { get; set; }

    /// <summary>Whether the last whole record is followed by a line feed, and by nothing else.</summary>
    public bool EndsWithWholeLine { get; set; }

    /// <summary>The number of the last line, if a crash left it unfinished.</summary>
    public int? CutOffLine { get; set; }
}

/// <summary>A journal's first line.</summary>
internal sealed record JournalHeader(int Version, Guid Run, long? Seed, JsonElement Problem, int Dimension);
