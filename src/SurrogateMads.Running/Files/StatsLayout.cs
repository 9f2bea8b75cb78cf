namespace SurrogateMads.Running;

/// <summary>An evaluation, with the counts that only its whole run can give.</summary>
internal sealed record Tally(RunProgress Progress, int Feasible, int Infeasible, int Improvements)
{
    public static Tally After(Tally? earlier, RunProgress progress) =>
        new(
            progress,
            (earlier?.Feasible ?? 0) + (progress.Trial.IsFeasible ? 1 : 0),
            (earlier?.Infeasible ?? 0) + (progress.Trial is { IsFeasible: false, Values: not null } ? 1 : 0),
            (earlier?.Improvements ?? 0) + (progress.IsImprovement ? 1 : 0)
        );

    public State State => Progress.State;

    public Trial Trial => Progress.Trial;
}

/// <summary>The columns of STATS_FILE and DISPLAY_STATS. A word that names none is printed as it is.</summary>
internal sealed class StatsLayout(IEnumerable<string> words)
{
    private static readonly (string Names, Func<Tally, IEnumerable<double>> Values)[] NumberFields =
    [
        ("BBE ALGO_BBE LAP", t => [t.State.Spent]),
        ("EVAL SIM_BBE", t => [t.State.Evaluations]),
        ("OBJ", t => t.Trial.Values is null ? [Worst(t.State.Problem)] : t.Trial.StatedObjectives),
        ("SOL", t => t.Trial.X),
        ("BBO", t => t.Trial.Values ?? []),
        ("CONS_H", t => [t.Trial.Violation]),
        ("H_MAX", t => [t.State.Barrier.Threshold]),
        ("TIME", t => [Math.Floor(t.Progress.Elapsed.TotalSeconds)]),
        ("BLK_EVA", t => [t.Progress.Call.Number]),
        ("BLK_SIZE", t => [t.Progress.Call.Size]),
        ("THREAD_NUM", t => [t.Progress.Call.Worker]),
        ("SURROGATE_EVAL SGTE", t => [t.State.SurrogateHistory.Count]),
        ("MESH_SIZE DELTA_M", t => t.State.Mesh.InOwnUnits(t.State.Mesh.Size)),
        ("FRAME_SIZE DELTA_F POLL_SIZE DELTA_P", t => t.State.Mesh.InOwnUnits(t.State.Mesh.FrameSize)),
        ("MESH_INDEX", t => t.State.Mesh.FrameSize.Zip(t.State.Mesh.InitialFrameSize, Doublings)),
        ("ITER_NUM", t => [t.State.Iteration]),
        ("FEAS_BBE", t => [t.Feasible]),
        ("INF_BBE", t => [t.Infeasible]),
        ("REL_SUCC", t => [t.Improvements]),
        ("CACHE_SIZE", t => [t.State.History.Count]),
        ("CACHE_HITS THREAD_ALGO", _ => [0]),
        ("TAG", t => [t.Trial.Index]),
    ];

    private static readonly (string Names, Func<Tally, string> Text)[] TextFields =
    [
        ("GEN_STEP", t => t.Trial.Origin),
        ("SUCCESS_TYPE", t => t.Progress.IsImprovement ? "FULL_SUCCESS" : "UNSUCCESSFUL"),
        (Unmeasured, _ => "-"),
    ];

    private const string Unmeasured =
        "MODEL_EVAL TOTAL_MODEL_EVAL PHASE_ONE_SUCC FRAME_CENTER DIRECTION STAT_SUM STAT_AVG";

    private readonly Func<Tally, string>[] columns = [.. words.Select(Column)];

    /// <summary>Whether a word names a field that has no counterpart here, and is printed as a dash.</summary>
    public static bool IsUnmeasured(string word) =>
        NumberFormat.Readings(word).Any(reading => Lists(Unmeasured, reading.Name));

    public string Line(Tally tally) => string.Join(' ', columns.Select(column => column(tally)));

    private static Func<Tally, string> Column(string word)
    {
        foreach (var (format, name) in NumberFormat.Readings(word))
            if (Array.Find(NumberFields, field => Lists(field.Names, name)).Values is { } values)
                return tally => string.Join(' ', values(tally).Select(format.Of));
            else if (Array.Find(TextFields, field => Lists(field.Names, name)).Text is { } text)
                return text;
        return _ => word;
    }

    private static double Worst(Problem problem) =>
        problem.Outputs.Concat(problem.CheapOutputs).First(output => output.Kind == OutputKind.Objective).IsMaximized
            ? double.NegativeInfinity
            : double.PositiveInfinity;

    private static bool Lists(string names, string name) =>
        names.Split(' ').Contains(name, StringComparer.OrdinalIgnoreCase);

    private static double Doublings(double frame, double first) => first > 0 ? Math.Round(Math.Log2(frame / first)) : 0;
}
