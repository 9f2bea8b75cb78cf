namespace SurrogateMads;

/// <summary>See <see cref="Searches.TrustRegion"/>.</summary>
/// <param name="Step">Takes one step from a centre, within one unit of the chart.</param>
/// <param name="Radius">Where the last turn ended, as a multiple of the first frame.</param>
/// <param name="Best">The run's best trial at that time.</param>
internal sealed record TrustRegionSearch(
    Func<LocalChart, Trial, LocalSample, Plan<StepVerdict>> Step,
    double Radius = 1,
    Trial? Best = null
) : Part("trust-region"), ISearch
{
    /// <summary>Each variable's share of the radius; null for all of it.</summary>
    private Point? Shape { get; init; }

    public Suggestion Suggest(StepContext context) => Turn(context).Begin(Name, context);

    /// <summary>One turn, which gives the search for the next.</summary>
    public Plan<ISearch> Turn(StepContext context)
    {
        Trial best = context.State.Barrier.Closest!;
        double moved = context.FirstFrameChart(Best ?? best).ToCoordinates(best.X).MaxNorm();

        // Ripples and steps hide the slope from a small radius, so a turn that starts where the last ended may look
        // wide.
        bool looksWide = Radius < 1e-10 || (Best == best && context.Random.Uniform() < 0.15);
        double radius = looksWide ? Math.Pow(0.1, context.Random.Uniform()) : Math.Max(Radius, Math.Min(moved, 1));
        return (looksWide ? this with { Shape = null } : this).Iterate(radius, misses: 0);
    }

    /// <summary>
    /// After a long step, the region grows only along the variables that used it. One that a cliff or a steep valley
    /// holds back then cannot shrink it for all the others.
    /// </summary>
    private TrustRegionSearch Reshaped(LocalChart chart, Point reached) =>
        this with
        {
            Shape =
            [
                .. reached.Select(
                    (x, i) =>
                        Math.Clamp(
                            (Shape?[i] ?? 1)
                                * (
                                    Math.Abs(chart.Problem.RulerOf(i).Change(chart.Origin[i], x)) < chart.Scale[i] * 0.5
                                        ? 0.65
                                        : 1.4
                                ),
                            0.01,
                            1
                        )
                ),
            ],
        };

    /// <summary>
    /// Repairs the geometry around the best point, and steps. The turn ends after several misses in a row.
    /// </summary>
    private Plan<ISearch> Iterate(double radius, double misses) =>
        Plan.From<ISearch>(context =>
        {
            Trial centre = context.State.Barrier.Closest!;
            if (misses > 3 + context.Dimension / 2.0 || centre.FiniteResponses() is null)
                return this with { Radius = radius, Best = centre };

            Point scale =
            [
                .. context.Mesh.InitialFrameSize.Select(
                    (size, i) => Math.Max(radius * size * (Shape?[i] ?? 1), context.Mesh.Size[i])
                ),
            ];
            var chart = new LocalChart(context.Problem, centre.X, scale);
            var sample = LocalSample.Around(context.State, centre, chart);
            Plan<LocalSample> repaired =
                sample.Missing.Length == 0
                    ? sample
                    : Plan.Evaluate(centre, sample.Repairs(chart).Select(chart.ToPoint))
                        .Then(_ => Plan.From<LocalSample>(later => LocalSample.Around(later.State, centre, chart)));
            return repaired
                .Then(ready => Step(chart, centre, ready))
                .Then(verdict =>
                    verdict switch
                    {
                        StepVerdict.GoodAndLong => Plan.From(later =>
                            Reshaped(chart, later.State.Barrier.Closest!.X).Iterate(Math.Min(2 * radius, 10), 0)
                        ),
                        StepVerdict.Good => Iterate(radius, 0),

                        // A failure moves the modelled edge, which is progress of a kind.
                        StepVerdict.Failed => Iterate(0.93 * radius, misses + 0.05),
                        StepVerdict.Misled => Iterate(0.7 * radius, misses + 3),
                        _ => Iterate(0.7 * radius, misses + 1),
                    }
                );
        });
}
