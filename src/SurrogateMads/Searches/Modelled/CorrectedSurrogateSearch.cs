namespace SurrogateMads;

/// <summary>See <see cref="Searches.CorrectedSurrogate"/>.</summary>
/// <param name="Model">The model that takes the surrogate as an input.</param>
internal sealed record CorrectedSurrogateSearch(IModel Model) : Part("surrogate"), ISearch
{
    /// <summary>A surrogate that is called free still takes time, so it is planned for as if it cost this.</summary>
    private const double Cheapest = 100;

    /// <summary>
    /// The trust region on the corrected surrogate; null before the first turn, which needs no correction.
    /// </summary>
    private TrustRegionSearch? Local { get; init; }

    /// <summary>Turns in a row that gained nothing.</summary>
    private int Disappointments { get; init; }

    /// <summary>The number of evaluations before which it takes no turn.</summary>
    private int RestsUntil { get; init; }

    public Suggestion Suggest(StepContext context)
    {
        if (
            context.Problem.Surrogate is not { CallsPerEvaluation: >= 2 } surrogate
            || context.State.Evaluations < RestsUntil
        )
            return Suggestion.None;

        // Each solve of the surrogate may cost a share of the budget: more for the first, which looks everywhere.
        (Trial before, int group) = (context.State.Barrier.Closest!, context.Dimension + 1);
        double rate = Math.Min(surrogate.CallsPerEvaluation, Cheapest);
        double share = 0.15 * (context.State.Stopping.MaxEvaluations ?? 100.0 * group);
        int leapCalls = (int)Math.Min(100 * group, rate * share),
            stepCalls = (int)(0.2 * rate * group);
        TrustRegionSearch local = Local ?? new(new CorrectedStep(Model, stepCalls).Take);

        // Steps need many calls each, so a costly surrogate serves for the leap alone.
        Plan<ISearch> steps = stepCalls >= 3 * group ? Plan.From(local.Turn) : local;
        Plan<ISearch> judged = steps.Then(next =>
            Plan.From<ISearch>(later =>
                Resting(later.State, next, later.State.Barrier.Closest == before ? Disappointments + 1 : 0)
            )
        );
        Plan<ISearch> turn = Local is not null
            ? judged
            : Leap(before, leapCalls)
                .Then(trial =>
                    Plan.From(later => Bears(later, before, trial) ? judged : Resting(later.State, local, 2))
                );
        return turn.Begin(Name, context);
    }

    /// <summary>
    /// The surrogate's own minimiser over the whole domain, and if that disappoints, points on the way to it.
    /// </summary>
    private static Plan<Trial?> Leap(Trial from, int calls) =>
        Plan.From(context =>
        {
            LocalChart chart = context.FirstFrameChart(from);
            Point[] path = SurrogateSolver.Improvements(
                context,
                chart,
                (chart.Lower, chart.Upper),
                (_, cheap) => cheap,
                calls,
                Searches.Portfolio([Searches.Descent, Searches.TrustRegion], [])
            );
            return Try(path.Length - 1, 3);

            Plan<Trial?> Try(int position, int attempts) =>
                position < 1 || attempts == 0
                    ? (Trial?)null
                    : Plan.Evaluate(from, path[position])
                        .Then(trial => trial?.IsBetterThan(from) == true ? trial : Try(position * 2 / 3, attempts - 1));
        });

    /// <summary>
    /// Whether the leap gained about what the surrogate foretold, within a factor of 5, and so not by luck.
    /// </summary>
    private static bool Bears(StepContext context, Trial from, Trial? to) =>
        to is not null
        && context.Surrogate([from.X, to.X]) is [{ } cheapFrom, { } cheapTo]
        && (
            !from.IsFeasible
            || (from.Objective - to.Objective) / (cheapFrom.Objective - cheapTo.Objective) is > 0.2 and < 5
        );

    /// <summary>
    /// Each disappointment in a row doubles the rest, so a misleading surrogate costs a few turns in all.
    /// </summary>
    private CorrectedSurrogateSearch Resting(State state, ISearch local, int disappointments)
    {
        int group = state.Problem.Free.Length + 1;
        double rest = disappointments == 0 ? 0 : Math.ScaleB(10 * group, Math.Min(disappointments, 10));
        return this with
        {
            Local = (TrustRegionSearch)local,
            Disappointments = disappointments,
            RestsUntil = state.Evaluations + (int)rest,
        };
    }
}
