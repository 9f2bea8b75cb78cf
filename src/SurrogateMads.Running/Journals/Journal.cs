using System.Text.Json;

namespace SurrogateMads.Running;

/// <summary>
/// A run's evaluations in an append-only file, each on disk before the algorithm uses it. Give it to
/// <see cref="RunOptions.Journal"/>.
/// </summary>
/// <remarks>It serves one run, and locks its file until it is disposed. Not thread-safe.</remarks>
public sealed class Journal : IDisposable
{
    private readonly string path;
    private readonly FileStream file;
    private readonly JournalWriter writer;
    private readonly JournalContent content;
    private readonly JsonElement problem;
    private StopKind? end;
    private bool isTaken;

    private Journal(string path, FileStream file, byte[] header)
    {
        (this.path, this.file, content) = (path, file, JournalReader.Read(path, file));
        JsonElement fresh = JsonElement.Parse(header);
        (Run, end) = (content.Header?.Run ?? fresh.GetProperty("run").GetGuid(), content.End);
        problem = fresh.GetProperty("problem");
        var changes = new ProblemChanges(content.Header?.Problem ?? problem, problem);
        if (changes.Voiding is { } voiding)
            throw new JournalException(
                new(
                    path,
                    null,
                    $"The problem has changed, so the run cannot be resumed: {voiding}. Undo that, or begin a new run, "
                        + "which keeps this journal under another name. To keep evaluations that are still valid, "
                        + "write them out with 'surrogatemads export' and name that file in WARM_START_CSV, or pass "
                        + "Journal.Read to Problem.Knowing."
                )
            );
        if (content.CutOffLine is { } line)
            Warn(line, "The last line is cut off, and is dropped.");

        writer = new(path, file, content);
        if (content.Header is null)
            writer.Begin(header);
        if (changes.All is not { } harmless)
            return;
        Append([JournalLines.Problem(problem)]);
        Warn(null, $"The problem has changed: {harmless}. The run goes on with every evaluation that is still valid.");
    }

    /// <summary>What the user should know about the opening and the replay, so far.</summary>
    public ImmutableArray<Diagnostic> Warnings { get; private set; } = [];

    /// <summary>Where <see cref="Create(string, State)"/> has moved an older journal, or null.</summary>
    public string? OlderFile { get; private set; }

    /// <summary>Tells this run from every other, and stays the same when it is resumed.</summary>
    public Guid Run { get; }

    internal int EarlierEvaluations => content.Entries.Count;

    internal bool HasSuccess => content.Entries.Exists(entry => entry.Evaluation.Outcome is Outcome.Success);

    /// <summary>Why nothing more can be written, or null.</summary>
    internal JournalException? Failure => writer.Failure;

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
    /// The problem has changed in a way that voids the evaluations, a line is damaged, another run is using the file,
    /// or it cannot be written.
    /// </exception>
    public static Journal Resume(string path, State start) => Open(path, start, resumes: true);

    /// <summary>Begins a journal that also records a command, with its templates and copied files.</summary>
    /// <inheritdoc cref="Create(string, State)"/>
    public static Journal Create(string path, State start, BlackboxCommand command) =>
        Open(path, start, resumes: false, command: command);

    /// <summary>Opens a journal, and refuses it too if the command or one of its files has changed.</summary>
    /// <inheritdoc cref="Resume(string, State)"/>
    public static Journal Resume(string path, State start, BlackboxCommand command) =>
        Open(path, start, resumes: true, command: command);

    /// <summary>The blackbox's evaluations in a journal, as for <see cref="Problem.Knowing"/>.</summary>
    /// <exception cref="JournalException">The file cannot be read, or is damaged.</exception>
    public static ImmutableArray<Evaluation> Read(string path) => [.. ReadEntries(path).Select(e => e.Evaluation)];

    /// <summary>The same evaluations, each with its origin and its times.</summary>
    /// <exception cref="JournalException">The file cannot be read, or is damaged.</exception>
    public static ImmutableArray<JournalEntry> ReadEntries(string path) => [.. JournalFile.Read(path).Entries];

    /// <summary>
    /// A journal's variables and outputs, knowing its evaluations so far. A run may be writing to it meanwhile.
    /// </summary>
    /// <exception cref="JournalException">
    /// The file cannot be read, is empty or damaged, or its problem has a cheap formula, which no journal holds.
    /// </exception>
    public static Problem ReadProblem(string path) => ProblemOf(path, JournalFile.Read(path));

    /// <summary>Closes the file, and releases its lock.</summary>
    public void Dispose() => file.Dispose();

    internal static Problem ProblemOf(string path, JournalContent content)
    {
        try
        {
            return ProblemDescription
                .Read(content.Header?.Problem ?? throw new FormatException("It is empty."))
                .Knowing(content.Entries.Select(entry => entry.Evaluation));
        }
        catch (Exception error) when (error is ArgumentException or FormatException or InvalidOperationException)
        {
            throw new JournalException(new(path, 1, $"Its problem cannot be rebuilt. {error.Message}"), error);
        }
    }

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
        if (new ProblemChanges(problem, given).All is { } changes)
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
        writer.Append(lines);
        end = null;
    }

    /// <summary>
    /// Notes why the run has stopped. Every evaluation is safe by then, so a failure is only a warning.
    /// </summary>
    internal void End(StopKind kind)
    {
        try
        {
            if (end != kind)
                Append([JournalLines.End(kind)]);
        }
        catch (JournalException error)
        {
            Warn(null, error.Diagnostic.Message);
        }
    }

    private Journal Opened(string? olderFile, bool resumes)
    {
        OlderFile = olderFile;
        if (resumes && content.Header is null)
            Warn(null, "There is no run to resume, so a new one begins.");
        return this;
    }
}
