using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using static System.FormattableString;

namespace SurrogateMads.Studies;

/// <summary>A study's finished runs, and the CSV file from which it resumes.</summary>
internal sealed class RunLog : IDisposable
{
    private static readonly string[] HitColumns =
    [
        .. Scoring.Tolerances.Select(tolerance => Invariant($"hit_{tolerance:0e0}")),
    ];

    private static readonly string[] Columns =
    [
        "experiment",
        "solver",
        "problem",
        "seed",
        "budget",
        "dimension",
        "evaluations",
        .. HitColumns,
        "best",
        "hypervolume",
        "time",
        "work",
        "seconds",
    ];

    private readonly CsvWriter? csv;

    public RunLog(string? path, bool resumes)
    {
        if (path is null)
            return;
        if (File.Exists(path) && !resumes)
            File.Move(
                path,
                Enumerable.Range(1, int.MaxValue).Select(k => $"{path}.{k}").First(name => !Path.Exists(name))
            );

        // A kill may have cut the last row short, and then it has no line end.
        byte[] bytes = File.Exists(path) ? File.ReadAllBytes(path) : [];
        int whole = Array.LastIndexOf(bytes, (byte)'\n') + 1;
        if (bytes.Length > 0)
            Read(path, new MemoryStream(bytes, 0, whole));
        var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read);
        file.SetLength(whole);
        file.Position = whole;
        csv = new(new StreamWriter(file), CultureInfo.InvariantCulture);
        if (whole == 0)
            Write(Columns);
    }

    public Dictionary<RunKey, StudyRun> Runs { get; } = [];

    public void Add(RunKey key, StudyRun run)
    {
        Runs[key] = run;

        // A strategy's name is its user's text, which no spreadsheet may run.
        string solver = key.Solver is [var first, ..] && !char.IsLetterOrDigit(first) ? $"'{key.Solver}" : key.Solver;
        Write([
            key.Experiment,
            solver,
            key.Problem,
            key.Seed,
            key.Budget,
            run.Score.Dimension,
            run.Evaluations,
            .. run.Score.Hits,
            run.Best,
            run.Hypervolume,
            run.Time,
            run.Work,
            run.Seconds,
        ]);
    }

    public void Dispose() => csv?.Dispose();

    private void Write(object?[] cells)
    {
        foreach (object? cell in cells)
            csv?.WriteField(Convert.ToString(cell, CultureInfo.InvariantCulture));
        csv?.NextRecord();
        csv?.Flush();
    }

    private void Read(string path, Stream content)
    {
        using var rows = new CsvReader(
            new StreamReader(content),
            new CsvConfiguration(CultureInfo.InvariantCulture) { DetectColumnCountChanges = true }
        );
        try
        {
            if (!rows.Read() || !rows.ReadHeader() || !rows.HeaderRecord!.SequenceEqual(Columns))
                throw new FormatException();
            while (rows.Read())
            {
                string solver = rows["solver"] is ['\'', .. var bare] ? bare : rows["solver"]!,
                    problem = rows["problem"]!;
                var score = new Score(
                    problem,
                    rows.GetField<int>("dimension"),
                    [.. HitColumns.Select(column => rows.GetField<int?>(column))]
                );
                Runs[
                    new(rows["experiment"]!, solver, problem, rows.GetField<long>("seed"), rows.GetField<int>("budget"))
                ] = new(score, rows.GetField<int>("evaluations"))
                {
                    Best = Real("best"),
                    Hypervolume = Real("hypervolume"),
                    Time = Real("time"),
                    Work = Real("work"),
                    Seconds = Real("seconds"),
                };
            }
        }
        catch (Exception error) when (error is CsvHelperException or FormatException or ArgumentException)
        {
            throw new IOException(
                $"{path}:{rows.Parser.RawRow}: The row is not as a study wrote it, so the study cannot be resumed.",
                error
            );
        }

        double? Real(string column) =>
            rows[column] is [_, ..] cell ? double.Parse(cell, NumberStyles.Float, CultureInfo.InvariantCulture) : null;
    }
}
