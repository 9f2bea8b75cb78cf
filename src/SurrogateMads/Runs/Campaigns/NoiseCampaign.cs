namespace SurrogateMads;

/// <summary>
/// Random noise, in rounds. Each searches, then repeats its best points in two heats of halving size, then repeats the
/// winner afresh. Only those last draws make the estimate, so the luck that chose the point cannot bias it.
/// </summary>
internal sealed record NoiseCampaign : Campaign
{
    /// <summary>Without a budget, a run ends when the same point has won this many rounds in a row.</summary>
    private const int Settled = 3;

    private enum Phase
    {
        Confirmed,
        Searched,
        FirstHeat,
        SecondHeat,
    }

    /// <summary>What the episode under way will have completed.</summary>
    private Phase After { get; init; }

    private ImmutableArray<Point> Entrants { get; init; } = [];

    /// <summary>The draws of each entrant in a heat.</summary>
    private int Draws { get; init; }

    /// <summary>The history's length when the winner's fresh draws began.</summary>
    private int FreshFrom { get; init; }

    /// <summary>The last round's winner, and how many in a row it has won.</summary>
    private Point? Previous { get; init; }

    private int Wins { get; init; }

    public override Episode? Next(State outer, State? ended, RandomSource random) =>
        !outer.Pending.IsEmpty
            ? null
            : After switch
            {
                Phase.Searched when outer.Barrier.Closest is not null => Heat(
                    outer,
                    Phase.FirstHeat,
                    Leaders(outer, Recent(outer).Select(trial => trial.X), 4)
                ),
                Phase.FirstHeat => Heat(outer, Phase.SecondHeat, Leaders(outer, Entrants, 2)),
                Phase.SecondHeat when Leaders(outer, Entrants, 1) is [var winner, ..] => new(
                    this with
                    {
                        After = Phase.Confirmed,
                        Entrants = [winner],
                        FreshFrom = outer.History.Count,
                    }
                )
                {
                    Replicates = [.. Enumerable.Repeat(winner, 4 * Draws)],
                },
                _ => Searching(outer, random),
            };

    /// <summary>
    /// The estimate from the winner's fresh draws so far; null unless they are under way and at least two.
    /// </summary>
    public override Estimate? Estimated(State outer)
    {
        if (After != Phase.Confirmed || Entrants is not [var winner])
            return null;
        Trial[] fresh =
        [
            .. Recent(outer)
                .Where(trial => trial.Index >= FreshFrom && trial.X.Equals(winner) && trial.Values is not null),
        ];
        if (fresh.Length < 2)
            return null;
        Trial mean = MeanOf(outer, fresh);
        return new(
            mean,
            Math.Sqrt(
                fresh.Sum(trial => Math.Pow(trial.Objective - mean.Objective, 2)) / (fresh.Length - 1) / fresh.Length
            ),
            fresh.Length
        );
    }

    /// <summary>
    /// A search from the winner. A point that looks better on one draw is left out, or it would stall the run.
    /// </summary>
    private Episode Searching(State outer, RandomSource random)
    {
        Trial? winner = outer.Estimate?.Mean;
        var next = this with
        {
            After = Phase.Searched,
            Entrants = [],
            Wins =
                winner is null ? 0
                : winner.X.Equals(Previous) ? Wins + 1
                : 1,
            Previous = winner?.X,
        };
        if (outer.Stopping.MaxEvaluations is null && next.Wins >= Settled)
            return new(next) { Stop = StopCriteria.SameWinner(Settled) };

        // A round repeats 12 times Draws, about a sixth of its length. The last one takes what is left of the budget.
        int round = Math.Max(Groups(outer, 30), 70),
            left = outer.Allowance;
        int length =
            left < 2 * round
                ? left
                : Math.Min(
                    Math.Max(round, outer.Evaluations / 2),
                    outer.Stopping.MaxEvaluations is null ? round : left - round
                );
        int draws = Math.Clamp(length / 70, 1, 20);
        var known = Means(outer, Recent(outer))
            .Where(trial => winner is null || (winner.IsBetterThan(trial) && !trial.X.Equals(winner.X)))
            .Append(winner)
            .OfType<Trial>();
        State inner = Begin(
            outer,
            Plain(outer),
            known.Select(trial => trial.Evaluation),
            winner is null ? outer.Problem.Starts : [],
            random
        );
        return new(next with { Draws = draws }, inner, Math.Max(length - 12 * draws, Math.Max(1, length / 4)));
    }

    private Episode Heat(State outer, Phase heat, ImmutableArray<Point> entrants)
    {
        int draws = Math.Min(
            heat == Phase.FirstHeat ? Draws : 2 * Draws,
            outer.Allowance / 10 + (outer.Allowance >= 8 ? 1 : 0)
        );
        return new(this with { After = heat, Entrants = entrants })
        {
            Replicates = [.. entrants.SelectMany(x => Enumerable.Repeat(x, draws))],
        };
    }

    /// <summary>The best of these points by their means. The last winner is always in the first heat.</summary>
    private ImmutableArray<Point> Leaders(State outer, IEnumerable<Point> points, int count)
    {
        HashSet<Point> among = [.. points];
        var ranked = Means(outer, Recent(outer).Where(trial => among.Contains(trial.X)))
            .Where(trial => trial.Values is not null)
            .OrderBy(trial => trial.Rank)
            .Select(trial => trial.X);
        return
        [
            .. (After == Phase.Searched && Previous is not null ? ranked.Prepend(Previous) : ranked)
                .Distinct()
                .Take(count),
        ];
    }

    private static IEnumerable<Trial> Means(State outer, IEnumerable<Trial> trials) =>
        trials
            .Where(trial => outer.Problem.Allows(trial.X))
            .GroupBy(trial => trial.X)
            .Select(draws =>
                draws.Where(trial => trial.Values is not null).ToArray() is [_, ..] good
                    ? MeanOf(outer, good)
                    : draws.First()
            );

    private static Trial MeanOf(State outer, Trial[] draws)
    {
        double[][] columns = Array.ConvertAll(draws, trial => trial.Values!.ToArray()).Transposed();
        return new(
            draws[^1].Index,
            new(draws[0].X, Outcome.Of(Array.ConvertAll(columns, column => column.Average()))),
            Origins.Replicate,
            outer.Problem
        );
    }
}
