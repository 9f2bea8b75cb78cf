using System.Text.Json;

namespace SurrogateMads.Running;

/// <summary>
/// A run's evaluations in an append-only file, each on disk before the algorithm uses it. Give it to
/// <see cref="RunOptions.Journal"/>.
/// </summary>
/// <remarks>It serves one run, and locks its file until it is disposed. Not thread-safe.</remarks>
public sealed class Journal : IDisposable
{
    private const int ShownDifferences = 5;

    private readonly string path;
    private readonly FileStream file;
    private readonly JournalContent content;
    private readonly JsonElement problem;
    private JournalException? failure;
    private bool isTaken;

    private Journal(string path, FileStream file, byte[] header)
    {
        (this.path, this.file, content) = (path, file, JournalReader.Read(path, file));
        JsonElement fresh = JsonElement.Parse(header);
        Run = content.Header?.Run ?? fresh.GetProperty("run").GetGuid();
        problem = fresh.GetProperty("problem");
        if (content.Header is { } older && Differences(older.Problem, problem) is { } changes)
            throw new JournalException(
                new(
                    path,
                    null,
                    $"The problem has changed, so the run cannot be resumed: {changes}. "
                        + "Undo that, or begin a new run, which keeps this journal under another name."
                )
            );
        if (content.CutOffLine is { } line)
            Warn(line, "The last line is cut off, and is dropped.");

        if (file.Length > content.WholeLength)
            file.SetLength(content.WholeLength);
        file.Position = content.WholeLength;
        Append([content.Header is null ? header : [(byte)'\n']]);
    }

    /// <summary>What the user should know about the opening and the replay, so far.</summary>
    public ImmutableArray<Diagnostic> Warnings { get; private set; } = [];

    /// <summary>Where <see cref="Create"/> has moved an older journal, or null.</summary>
    public string? OlderFile { get; private set; }

    /// <summary>Tells this run from every other, and stays the same when it is resumed.</summary>
    public Guid Run { get; }

    internal int EarlierEvaluations => content.Entries.Count;

    internal bool HasSuccess => content.Entries.Exists(entry => entry.Evaluation.Outcome is Outcome.Success);

    /// <summary>Hears each warning that is added from now on.</summary>
    internal Action<Diagnostic>? Listener { get; set; }

    /// <summary>Begins a journal. An older one at this path is kept as path.1, or path.2 and so on.</summary>
    /// <param name="path">The file.</param>
    /// <param name="start">The state that the run begins with.</param>
    /// <exception cref="JournalException">Another run is using the file, or it cannot be written.</exception>
    public static Journal Create(string path, State start) => Open(path, start, resumes: false);

    /// <summary>Opens a journal, whose evaluations the run replays. With no file, it warns and begins one.</summary>
    /// <param name="path">The file.</param>
    /// <param name="start">The state that the first run began with. Its budget may differ.</param>
    /// <exception cref="JournalException">
    /// The problem has changed, a line is damaged, another run is using the file, or it cannot be written.
    /// </exception>
    public static Journal Resume(string path, State start) => Open(path, start, resumes: true);

    /// <summary>The blackbox's evaluations in a journal, as for <see cref="Problem.Knowing"/>.</summary>
    /// <exception cref="JournalException">The file cannot be read, or is damaged.</exception>
    public static ImmutableArray<Evaluation> Read(string path) =>
        [.. JournalFile.Read(path).Entries.Select(entry => entry.Evaluation)];

    /// <summary>
    /// A journal's variables and outputs, knowing its evaluations so far. A run may be writing to it meanwhile.
    /// </summary>
    /// <exception cref="JournalException">
    /// The file cannot be read, is empty or damaged, or its problem has a cheap formula, which no journal holds.
    /// </exception>
    public static Problem ReadProblem(string path)
    {
        JournalContent content = JournalFile.Read(path);
        try
        {
            return ProblemDescription
                .Read(content.Header?.Problem ?? throw new FormatException("It is empty."))
                .Knowing(content.Entries.Select(entry => entry.Evaluation));
        }
        catch (Exception error)
            when (error is ArgumentException or FormatException or InvalidOperationException)
        {
            throw new JournalException(new(path, 1, $"Its problem cannot be rebuilt. {error.Message}"), error);
        }
    }

    /// <summary>Closes the file, and releases its lock.</summary>
    public void Dispose() => file.Dispose();

    internal static Journal Open(
        string path,
        State start,
        bool resumes,
        long? seed = null,
        BlackboxCommand? command = null
    )
    {
        ArgumentNullException.ThrowIfNull(start);
        string? older = resumes ? null : JournalFile.SetAside(path);
        return Open(path, JournalFile.OpenToWrite(path), JournalLines.Header(Guid.NewGuid(), start, seed, command))
            .Opened(older, resumes);
    }

    internal static Journal Open(string path, FileStream file, byte[] header)
    {
        try
        {
            return new(path, file, header);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>What the file held when it was opened.</summary>
    internal JournalContent Take(State start)
    {
        JsonElement given = JsonElement.Parse(JournalLines.Header(Run, start, null, null)).GetProperty("problem");
        if (Differences(problem, given) is { } changes)
            throw new JournalException(new(path, null, $"The journal was opened for another problem: {changes}."));
        if (isTaken)
            throw new InvalidOperationException("A journal serves one run. To go on, dispose it and resume its file.");
        isTaken = true;
        return content;
    }

    internal void Warn(int? line, string message)
    {
        Warnings = Warnings.Add(new(path, line, message));
        Listener?.Invoke(Warnings[^1]);
    }

    /// <summary>Returns when the lines are on disk.</summary>
    internal void Append(IEnumerable<byte[]> lines)
    {
        // A failed write may have left half a line, which is harmless only while it stays the last.
        if (failure is not null)
            throw failure;
        try
        {
            foreach (byte[] line in lines)
                file.Write(line);
            file.Flush(flushToDisk: true);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // .NET reports a file that passes the process's size limit as an argument out of range.
            string cause = error is ArgumentOutOfRangeException ? "File too large" : error.Message.TrimEnd('.');
            string message =
                $"The journal cannot be written, so the run stops: {cause}. "
                + "Its earlier evaluations are safe: make room, then resume (--resume).";
            throw failure = new(new(path, null, message), error);
        }
    }

    private Journal Opened(string? olderFile, bool resumes)
    {
        OlderFile = olderFile;
        if (resumes && content.Header is null)
            Warn(null, "There is no run to resume, so a new one begins.");
        return this;
    }

    private static string? Differences(JsonElement was, JsonElement now) =>
        ProblemDescription.Differences(was, now).ToArray() is [_, ..] all
            ? string.Join("; ", all.Take(ShownDifferences))
                + (all.Length > ShownDifferences ? $"; and {all.Length - ShownDifferences} more" : "")
            : null;
}
