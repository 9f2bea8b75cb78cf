namespace SurrogateMads;

/// <summary>The samples for a model of any kind, and the box in which it may be believed.</summary>
/// <remarks>
/// Each response is divided by its spread, and the objective is measured from f_min, so no output's unit matters and a
/// constraint's zero stays at zero. The number of samples is limited, so that a step's cost does not grow with the
/// history.
/// </remarks>
/// <param name="Chart">Coordinates around the best point, in units of the first frame.</param>
/// <param name="Samples">The standardised samples, the best point first.</param>
/// <param name="Lower">The box, in the chart.</param>
/// <param name="Upper">Its other corner.</param>
internal sealed record TrainingSet(Chart Chart, Samples Samples, double[] Lower, double[] Upper)
{
    /// <summary>
    /// The trials nearest to the best point, and their own box. While they are all there is, the whole domain.
    /// </summary>
    public static TrainingSet? Near(State state) =>
        Of(state, (candidates, size) => candidates.Take(size), isLocal: true);

    /// <summary>Trials spread as widely as possible, and the whole domain.</summary>
    public static TrainingSet? Wide(State state) => Of(state, Spread, isLocal: false);

    /// <summary>The formulation on a model of the standardised samples, as a function of the chart.</summary>
    public static Func<double[], double[]> Subproblem(IPredictor fit, Formulation formulation) =>
        u => formulation.Subproblem(fit.Predict(Point.Own(u)), 0).ToArray();

    private static TrainingSet? Of(State state, Func<Row[], int, IEnumerable<Row>> choose, bool isLocal)
    {
        Trial best = state.Barrier.Best!;
        if (state.Problem.ResponsesOf(best) is not { } atBest)
            return null;

        var chart = new Chart(state.Problem, best.X, state.Mesh.InitialFrame);
        int size = Math.Max(Math.Clamp(8 * (chart.Dimension + 1), 30, 100), 2 * chart.Dimension + 2);

        // The first trials of a run are its widest, so they stay in view.
        Row[] candidates =
        [
            .. state
                .History.Window(best, Math.Max(400, 2 * size))
                .Prepend(best)
                .Concat(state.History.Take(200))
                .DistinctBy(trial => trial.Index)
                .Select(trial => new Row(chart.ToCoordinates(trial.X), state.Problem.ResponsesOf(trial)!))
                .Where(row => row.Responses is not null && row.At.IsFinite())
                .OrderBy(row => row.At.Norm()),
        ];
        Row[] rows = [.. choose(candidates, size)];
        Samples samples = Neighbourhood.WithoutSentinels(
            new([.. rows.Select(row => row.At)], [.. rows.Select(row => row.Responses)])
        );

        double[][] columns = samples.X.Transposed();
        double[] frame = chart.Sizes(state.Mesh.Frame);
        var (lower, upper) =
            isLocal && candidates.Length > size
                ? (
                    Vec.Of(frame.Length, k => columns[k].Min() - frame[k]),
                    Vec.Of(frame.Length, k => columns[k].Max() + frame[k])
                )
                : SearchBox.Around(chart, Math.Max(10, 1.5 * samples.X.Max(Vec.MaxNorm)));
        return new(
            chart,
            Standardised(samples, atBest[0]),
            lower.Clamp(chart.Lower, chart.Upper),
            upper.Clamp(chart.Lower, chart.Upper)
        );
    }

    private static IEnumerable<Row> Spread(Row[] candidates, int size) =>
        Spreading.FarthestFirst(Array.ConvertAll(candidates, row => row.At)).Take(size).Select(k => candidates[k]);

    /// <summary>
    /// A constraint that is exactly 0 wherever it holds is given a depth there, or no model could find its edge.
    /// </summary>
    private static double[] Signed(double[] constraint) =>
        constraint.Min() == 0 && constraint.Count(c => c == 0) > 1
            ? Array.ConvertAll(
                constraint,
                c => c > 0 ? c : -constraint.Where(other => other > 0).DefaultIfEmpty(1).Min()
            )
            : constraint;

    private static Samples Standardised(Samples samples, double least)
    {
        double[][] columns =
        [
            .. samples
                .Y.Transposed()
                .Select((column, j) => j == 0 ? Array.ConvertAll(column, f => f - least) : Signed(column)),
        ];
        return new(
            samples.X,
            Array.ConvertAll(columns, column => column.Times(1 / Standardization.Spread(column))).Transposed()
        );
    }

    private sealed record Row(double[] At, double[] Responses);
}
