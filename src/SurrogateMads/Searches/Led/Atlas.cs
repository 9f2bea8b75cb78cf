namespace SurrogateMads;

/// <summary>The whole history in a bounded number of trials, best first, each the best of its surroundings.</summary>
/// <param name="Trials">The trials.</param>
/// <param name="Seen">The length of the history that it has taken in.</param>
internal sealed record Atlas(ImmutableList<Trial> Trials, int Seen)
{
    /// <summary>
    /// The least distance between two of them, in first frames: about a hundredth of the domain's diagonal.
    /// </summary>
    public static double Gap(int n) => 0.1 * Math.Sqrt(n);

    /// <summary>With the new trials, and a wider gap if there would be too many.</summary>
    public Atlas Updated(StepContext context)
    {
        (History history, Trial best) = (context.State.History, context.State.Barrier.Closest!);
        LocalChart chart = context.FirstFrameChart(best);
        var all = Trials
            .Union(
                history
                    .Window(best, Math.Min(2 * (history.Count - Seen), 2 * History.WindowSize))
                    .Where(trial => trial.Index >= Seen)
            )
            .Prepend(best);
        var kept = all.OrderBy(trial => trial.Rank)
            .Select(trial => (Trial: trial, U: chart.ToCoordinates(trial.X)))
            .Where(entry => entry.U.IsFinite())
            .ToList();
        for (double gap = Gap(chart.Dimension); ; gap *= 1.15)
        {
            List<(Trial Trial, double[] U)> apart = [];
            foreach (var entry in kept)
                if (apart.TrueForAll(other => other.U.Distance(entry.U) > gap))
                    apart.Add(entry);
            if ((kept = apart).Count <= Math.Max(100, Survey.Window(chart.Dimension)))
                return new([.. kept.Select(entry => entry.Trial)], history.Count);
        }
    }

    /// <summary>
    /// The place of greatest expected feasible improvement in the whole domain, away from what is known or pending; or
    /// without a survey, the emptiest.
    /// </summary>
    public Point Promising(StepContext context, LocalChart chart, Survey? survey, Formulation? formulation)
    {
        (RandomSource random, Trial best, int n) = (context.Random, context.State.Barrier.Closest!, chart.Dimension);
        var (lower, upper) = chart.Domain(10);
        double[][] known =
        [
            .. Trials
                .Select(trial => trial.X)
                .Concat(context.State.Pending.Select(candidate => candidate.X))
                .Select(chart.ToCoordinates),
        ];
        double[][] candidates =
        [
            .. LatinHypercube.Sample(30, lower, upper, random),
            .. Vec.Rows(60, _ =>
                Hop(known[(int)(Math.Pow(random.Uniform(), 4) * Trials.Count)], random).Clamp(lower, upper)
            ),
        ];
        double[] choice = candidates.MaxBy(Isolation)!;
        if (survey is null)
            return chart.ToPoint(choice);

        var region = new Region(survey, 1);
        var criterion = new FormulatedCriterion(
            best.IsFeasible ? formulation ?? Formulations.Sp4 : Chooser.Feasibility,
            context.Problem.ResponseCount,
            survey.Scaled(best.Objective, 0),
            1
        );
        (choice, var merit) = candidates
            .Prepend(choice)
            .Select(u => (U: u, Merit: Merit(u)))
            .MinBy(rated => rated.Merit);
        for (var (round, size) = (0, 0.5 * Math.Sqrt(n)); round < 20; round++, size *= 0.9)
        {
            double[] next = choice.Plus(random.Direction(n), size).Clamp(lower, upper);
            if (Merit(next) is var own && own.CompareTo(merit) < 0)
                (choice, merit, size) = (next, own, 1.5 * size);
        }

        return chart.ToPoint(choice);

        double Isolation(double[] u) => known.Min(u.Distance);

        (double, double) Merit(double[] u) =>
            Isolation(u) > Gap(n)
                ? region.Merit(criterion, survey.Metric.Coordinates(u))
                : (double.PositiveInfinity, 0);
    }

    /// <summary>
    /// A good trial that is far from any better one, and so probably in a basin of its own (Preuss, 2010).
    /// </summary>
    public Trial? Isolated(LocalChart chart, IEnumerable<Trial> visited)
    {
        double[][] places = [.. Trials.Select(trial => chart.ToCoordinates(trial.X))],
            taken = [.. visited.Select(trial => chart.ToCoordinates(trial.X))];
        return Trials
            .Index()
            .Where(entry =>
                entry.Item.FiniteResponses() is not null
                && chart.Problem.Allows(entry.Item.X)
                && taken.Min(places[entry.Index].Distance) > Gap(chart.Dimension)
            )
            .OrderByDescending(entry =>
                places[..entry.Index].Select(places[entry.Index].Distance).DefaultIfEmpty(1e9).Min()
                * Math.Exp(-2.5 * entry.Index / Trials.Count)
            )
            .Select(entry => entry.Item)
            .FirstOrDefault();
    }

    /// <summary>
    /// A move of any size up to most of the range: often of one variable, which suits those that hardly interact.
    /// </summary>
    private static double[] Hop(double[] u, RandomSource random)
    {
        double size = 7 * Math.Pow(0.1, random.Uniform());
        return u.Plus(
            random.Uniform() < 0.7
                ? Vec.Unit(u.Length, random.Below(u.Length), random.Normal())
                : random.Direction(u.Length),
            size
        );
    }
}
