namespace SurrogateMads;

/// <summary>See <see cref="Searches.AxisScan"/>.</summary>
/// <param name="Profiles">What earlier scans saw along each axis; null before the first.</param>
/// <param name="NextAxis">Where the next turn begins.</param>
internal sealed record AxisScanSearch(ImmutableList<AxisProfile>? Profiles = null, int NextAxis = 0)
    : Part("axis-scan"),
        ISearch
{
    private const int AxesPerTurn = 10,
        PointsPerAxis = 8,
        PromisingExtras = 3;

    public Suggestion Suggest(StepContext context)
    {
        var search = Profiles is null ? new([.. Enumerable.Repeat(AxisProfile.Empty, context.Dimension)]) : this;
        return CentreOf(context) is null
            ? Suggestion.None
            : search.Sweep(Math.Min(context.Dimension, AxesPerTurn)).Begin(Name, context);
    }

    private static Trial? CentreOf(StepContext context) =>
        context.State.Barrier.Closest is { IsFeasible: true } best && double.IsFinite(best.Objective) ? best : null;

    /// <summary>A place on an axis, which does not depend on the centre.</summary>
    private static double Position(Problem problem, int variable, Point x) =>
        problem.IsLogarithmic(variable) ? Math.Log(x[variable]) : x[variable];

    private Plan<ISearch> Sweep(int axes) =>
        axes == 0
            ? this
            : Plan.From(context =>
            {
                if (CentreOf(context) is not { } centre)
                    return this;
                LocalChart chart = context.FirstFrameChart(centre);
                var (lower, upper) = chart.Domain(10);
                int i = context.Problem.Free[NextAxis];
                var range = (
                    Position(chart.Problem, i, chart.ToPoint(lower)),
                    Position(chart.Problem, i, chart.ToPoint(upper))
                );
                AxisProfile known = Profiles![NextAxis].Through(Position(chart.Problem, i, centre.X), centre.Objective);
                return Scan(centre, i, range, known, PointsPerAxis)
                    .Then(profile =>
                        new AxisScanSearch(Profiles.SetItem(NextAxis, profile), (NextAxis + 1) % Profiles.Count).Sweep(
                            axes - 1
                        )
                    );
            });

    private static Plan<AxisProfile> Scan(
        Trial centre,
        int variable,
        (double, double) range,
        AxisProfile profile,
        int left
    ) =>
        Plan.From(context =>
        {
            if (
                profile.Next(range, context.Random) is not var (value, isPromising)
                || left <= (isPromising ? -PromisingExtras : 0)
            )
                return profile;
            Problem problem = context.Problem;
            bool isLog = problem.IsLogarithmic(variable);
            Point x = [.. centre.X.Select((c, i) => i == variable ? (isLog ? Math.Exp(value) : value) : c)];
            return Plan.Evaluate(centre, x)
                .Then(trial =>
                    Scan(
                        centre,
                        variable,
                        range,
                        profile.With(
                            trial is null ? value : Position(problem, variable, trial.X),
                            trial is { IsFeasible: true } ? trial.Objective : double.PositiveInfinity
                        ),
                        left - 1
                    )
                );
        });
}
