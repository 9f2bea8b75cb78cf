namespace SurrogateMads;

/// <summary>See <see cref="Searches.Multistart"/>.</summary>
/// <param name="StaysNear">Whether it is <see cref="Searches.Hop"/>, which never samples widely.</param>
internal sealed record MultistartSearch(bool StaysNear) : Part(StaysNear ? "hop" : "multistart"), ISearch
{
    /// <summary>The most samples kept, which bounds a turn's cost.</summary>
    private const int Memory = 200;

    /// <summary>Samples from which no descent has started.</summary>
    private ImmutableList<Trial> Samples { get; init; } = [];

    private Descents Descents { get; init; } = Descents.None;

    private int Turn { get; init; }

    public Suggestion Suggest(StepContext context)
    {
        Trial best = context.State.Barrier.Closest!;
        LocalChart chart = context.FirstFrameChart(best);

        // Every other turn stays near the best point, where a rugged function has its other good minima.
        bool isNear = StaysNear || Turn % 2 == 1;
        var (lower, upper) = isNear
            ? chart.Box(3 * Math.Pow(0.1, context.Random.Uniform()))
            : chart.Domain(10);
        double[][] design = LatinHypercube.Sample(
            2 * (Math.Min(chart.Dimension, 20) + 1),
            lower,
            upper,
            context.Random
        );
        var plan = Plan.Evaluate(best, design.Select(chart.ToPoint))
            .Then(trials =>
            {
                var fresh = trials.OfType<Trial>().Where(trial => trial.FiniteResponses() is not null).ToList();
                var search = this with
                {
                    Samples = [.. Samples.Union(fresh).TakeLast(Memory)],
                    Descents = Descents.Visiting(best),
                    Turn = Turn + 1,
                };
                return search.Restart(chart, isNear ? fresh : search.Samples);
            });
        return plan.Begin(Name, context);
    }

    private Plan<Suggestion> Restart(LocalChart chart, IReadOnlyList<Trial> candidates)
    {
        if (candidates.Count == 0)
            return Suggestion.None with { Successor = this };

        // A good sample whose nearest better point is far away probably lies in a basin of its own (Preuss, 2010).
        var known = Samples
            .Concat(Descents.Visited)
            .Select(trial => (trial.Rank, U: chart.ToCoordinates(trial.X)))
            .ToArray();
        Trial start = candidates
            .OrderBy(trial => trial.Rank)
            .Index()
            .MaxBy(ranked =>
            {
                double[] u = chart.ToCoordinates(ranked.Item.X);
                double isolation = known
                    .Where(other => other.Rank.CompareTo(ranked.Item.Rank) < 0)
                    .Select(other => other.U.Distance(u))
                    .DefaultIfEmpty(double.MaxValue)
                    .Min();
                return isolation * Math.Exp(-2.0 * ranked.Index / candidates.Count);
            })
            .Item;
        return Descents.From(start, later => this with { Samples = Samples.Remove(start), Descents = later });
    }
}
