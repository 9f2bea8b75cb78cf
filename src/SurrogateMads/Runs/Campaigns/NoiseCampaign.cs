namespace SurrogateMads;

/// <summary>
/// Random noise, in rounds. Each lets another campaign search, and then draws afresh at the point with the best
/// posterior mean. Only those draws make the estimate, so the luck that chose the point cannot bias it.
/// </summary>
/// <param name="Search">The other campaign.</param>
internal sealed record NoiseCampaign(Campaign Search) : Campaign
{
    /// <summary>Without a budget, a run ends after this many rounds in a row without a clear gain.</summary>
    private const int Settled = 2;

    /// <summary>The degrees of freedom that the model's level of noise counts for, beside the draws' own.</summary>
    private const int ModelFreedom = 8;

    /// <summary>So many episodes without a point show that the search has none left, as on a small grid.</summary>
    private const int Barren = 40;

    public override bool SpansTheDomain => Search.SpansTheDomain;

    /// <summary>The count of evaluations at which this round's search ends; null between rounds.</summary>
    private int? SearchEnd { get; init; }

    /// <summary>The search's last run, which it has yet to take back.</summary>
    private State? Ended { get; init; }

    /// <summary>
    /// The fresh draws under way: their point, the history's length before them, and the model's noise.
    /// </summary>
    private (Point X, int From, double? Noise)? Drawing { get; init; }

    /// <summary>The last round's mean objective, and the rounds since one gained.</summary>
    private (double Objective, int Idle) Record { get; init; } = (double.PositiveInfinity, 0);

    /// <summary>The fresh draws that end a round: a twenty-fifth of the budget, within reason.</summary>
    public static int DrawsFor(State state) =>
        state.Stopping.MaxEvaluations is { } budget && budget / state.Problem.CallsPerPoint is var points
            ? Math.Clamp(points / 25, Math.Clamp(points / 6, 2, 8), 40)
            : 10;

    public override Episode? Next(Outlook outlook, State? ended)
    {
        State outer = outlook.State;
        if (Drawing is not null)
            return outer.Pending.IsEmpty ? AfterRound(outer) : null;

        NoiseCampaign now = this with { SearchEnd = SearchEnd ?? EndOfSearch(outlook), Ended = ended ?? Ended };
        int left = now.SearchEnd!.Value - outer.Evaluations - outer.Pending.Length;
        if (outlook.Best is not { } best)
            return now.Searching(outlook, Math.Max(left, 1));

        // One early repeat tells exact constraints from noisy ones.
        if (outer.Problem.Constraints.Length > 0 && !outer.Account.HasRepeated && left > 0)
            return new(now) { Points = [new(best.X, Origins.Replicate, best.X)] };
        Episode? search =
            left > 0 && CampaignStepper.Of(outer).IdleEpisodes < Barren ? now.Searching(outlook, left) : null;
        if (search is { Stop: null })
            return search;
        if (!outer.Pending.IsEmpty)
            return null;
        return new(now with { Drawing = (best.X, outer.History.Count, outlook.Posterior?.Noise(0)) })
        {
            Points = [.. Enumerable.Repeat(new Candidate(best.X, Origins.Replicate, best.X), DrawsFor(outer))],
        };
    }

    /// <summary>The estimate from the fresh draws so far; null unless they are under way and at least two.</summary>
    public override Estimate? Estimated(State outer)
    {
        if (Drawing is not var (x, from, noise))
            return null;
        Trial[] fresh =
        [
            .. Enumerable
                .Range(from, outer.History.Count - from)
                .Select(k => outer.History[k])
                .Where(trial => trial.X.Equals(x) && trial.Values is not null),
        ];
        if (fresh.Length < 2)
            return null;
        Trial mean = Beliefs.MeanOf(outer.Problem, fresh);
        double own = fresh.Sum(trial => Math.Pow(trial.Objective - mean.Objective, 2)) / (fresh.Length - 1);

        // A few draws often scatter too little by chance, and then the model's level, within reason, is a better guess.
        double modelled = Math.Clamp(noise * noise ?? 0, own, 9 * own),
            pooled = double.Lerp(own, modelled, ModelFreedom / (ModelFreedom + fresh.Length - 1.0));
        return new(mean, Math.Sqrt(pooled / fresh.Length), fresh.Length);
    }

    /// <summary>Rounds grow with the run, and the last takes what is left of the budget.</summary>
    private static int EndOfSearch(Outlook outlook)
    {
        State outer = outlook.State;
        int round = Math.Max(outlook.Groups(30), 70),
            left = outer.Allowance + outer.Pending.Length;
        round = outer.Stopping.MaxEvaluations is null ? round : Math.Max(round, outer.Evaluations);
        return outer.Evaluations + (left < 3L * round ? left : round) - DrawsFor(outer);
    }

    private Episode? Searching(Outlook outlook, int evaluations) =>
        Search.Next(outlook, Ended)?.Within(evaluations) is { } own
            ? own with
            {
                Campaign = this with { Search = own.Campaign, Ended = null },
            }
            : null;

    private Episode AfterRound(State outer)
    {
        bool gains =
            outer.Estimate is { } estimate && estimate.Mean.Objective + estimate.StandardError < Record.Objective;
        var record = gains ? (outer.Estimate!.Mean.Objective, 0) : (Record.Objective, Record.Idle + 1);
        return new(this with { Drawing = null, SearchEnd = null, Record = record })
        {
            Stop =
                outer.Stopping.MaxEvaluations is null && record.Item2 >= Settled
                    ? StopCriteria.NoClearGain(Settled)
                    : null,
        };
    }
}
