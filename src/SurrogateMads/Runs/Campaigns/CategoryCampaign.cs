namespace SurrogateMads;

/// <summary>
/// Unordered categories, by the extended poll of Audet and Dennis (2001). Each combination of categories has a run of
/// its own in the other variables, so no direction or model ever treats a category as a number.
/// </summary>
/// <remarks>
/// A combination's neighbours differ from it in one variable. Each neighbour of the best point is tried there first.
/// Turns then alternate between the best combination and the rival that is best for what has been spent on it.
/// </remarks>
/// <param name="Runs">The suspended run of each combination that has had one.</param>
/// <param name="Current">The combination of the episode under way.</param>
/// <param name="Turn">The number of episodes so far.</param>
internal sealed record CategoryCampaign(ImmutableList<(Point Combination, State Run)> Runs, Point? Current, int Turn)
    : Campaign
{
    public CategoryCampaign()
        : this([], null, 0) { }

    public override bool SpansTheDomain => false;

    public override Episode? Next(State outer, State? ended, RandomSource random)
    {
        CategoryCampaign next = this with
        {
            Turn = Turn + 1,
            Runs = Current is null
                ? Runs
                : Runs.RemoveAll(run => run.Combination.Equals(Current)).Add((Current, ended!)),
        };
        if (outer.Problem.Starts.FirstOrDefault(x => outer.Problem.IsAdmissible(x) && IsNew(outer, x)) is { } start)
            return next.Trying(outer, start, random);
        if (outer.Barrier.Closest is not { } best)
            return next.Sampling(outer, random);

        // The best combination converges a little before its neighbours are measured against it.
        Point own = CombinationOf(outer, best.X);
        State? leader = next.RunOf(own);
        if (leader is null || leader is { StopReason: null, Evaluations: var spent } && spent < Groups(outer, 3))
            return next.Continuing(outer, own, random);
        Point[] neighbours = [.. Neighbours(outer, best.X).Where(outer.Problem.IsAdmissible)];
        if (
            Array.Find(neighbours, x =>
                IsNew(outer, x) && (leader.StopReason is not null || next.RunOf(CombinationOf(outer, x)) is null)
            ) is
            { } untried
        )
            return next.Trying(outer, untried, random);

        var rivals = next
            .Runs.Where(run =>
                run.Run is { StopReason: null, Barrier.Closest: not null } && !run.Combination.Equals(own)
            )
            .OrderBy(run => run.Run.Barrier.Closest!.Rank)
            .Index()
            .ToArray();
        return leader.StopReason is null && (Turn % 2 == 0 || rivals.Length == 0) ? next.Continuing(outer, own, random)
            : rivals.Length > 0
                ? next.Continuing(
                    outer,
                    rivals
                        .MinBy(rival => (1.0 + rival.Index) * (rival.Item.Run.Evaluations + Groups(outer, 1)))
                        .Item.Combination,
                    random
                )
            : !outer.Pending.IsEmpty ? null
            : outer.Stopping.MaxEvaluations is not null ? next.Sampling(outer, random)
            : new(next) { Stop = leader.StopReason };
    }

    private static bool IsNew(State outer, Point x) => outer.History.Find(x) is null && !outer.IsOutstanding(x);

    private static Point CombinationOf(State outer, Point x) =>
        [.. x.Where((_, i) => outer.Problem.Variables[i].IsCategorical)];

    /// <summary>The least tried category of any variable comes first.</summary>
    private static IEnumerable<Point> Neighbours(State outer, Point x) =>
        from i in outer.Problem.Free
        where outer.Problem.Variables[i].IsCategorical
        let tried = Recent(outer).ToLookup(trial => trial.X[i])
        from category in Enumerable.Range(0, (int)outer.Problem.Variables[i].Upper + 1)
        where category != x[i]
        orderby tried[category].Count()
        select outer.Problem.Rested([.. x.Select((value, k) => k == i ? category : value)]);

    private State? RunOf(Point combination) => Runs.Find(run => run.Combination.Equals(combination)).Run;

    /// <summary>One evaluation at a point, as the start of its combination's run.</summary>
    private Episode Trying(State outer, Point x, RandomSource random) => Starting(outer, x, [x], 1, random);

    /// <summary>One sample in a random combination.</summary>
    private Episode Sampling(State outer, RandomSource random) =>
        Starting(
            outer,
            outer.Problem.Nearest([
                .. outer.Problem.Variables.Select(v => v.IsCategorical ? random.Below((int)v.Upper + 1) : 0),
            ]),
            [],
            1,
            random
        );

    private Episode Continuing(State outer, Point combination, RandomSource random) =>
        RunOf(combination) is { } run
            ? new(this with { Current = combination }, run, run.Evaluations + run.Pending.Length + Groups(outer, 4))
            : Starting(outer, outer.Barrier.Closest!.X, [], Groups(outer, 4), random);

    private Episode Starting(State outer, Point member, Point[] starts, int length, RandomSource random)
    {
        Point combination = CombinationOf(outer, member);
        var known = (
            (Trial?[])
                [
                    outer.Barrier.Closest,
                    outer.History.Find(member),
                    RunOf(combination)?.Barrier.Closest,
                    .. Recent(outer),
                ]
        )
            .OfType<Trial>()
            .Where(trial => CombinationOf(outer, trial.X).Equals(combination))
            .DistinctBy(trial => trial.X)
            .Select(trial => trial.Evaluation);
        return new(
            this with
            {
                Current = combination,
            },
            Begin(outer, Plain(outer).Holding(v => v.IsCategorical, member), known, starts, random),
            length
        );
    }
}
