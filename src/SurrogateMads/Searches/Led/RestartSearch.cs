namespace SurrogateMads;

/// <summary>See <see cref="Searches.LedRestart"/>.</summary>
/// <param name="Model">The model of the whole domain, with what it has learnt.</param>
/// <param name="Formulation">What an exploring step solves; null for the expected improvement.</param>
internal sealed record RestartSearch(IModel Model, Formulation? Formulation) : Part("led-restart"), ISearch
{
    /// <summary>
    /// The share of wide points that ignore the model, so that a wrong one cannot hide a region for ever.
    /// </summary>
    private const double Blind = 0.1;

    /// <summary>A lead is given up once this many times its recent gain would not reach the best point.</summary>
    private const double Hope = 2;

    private Atlas Atlas { get; init; } = new([], 0);

    /// <summary>Where the latest leads have begun and ended.</summary>
    private ImmutableList<Trial> Visited { get; init; } = [];

    protected override string Settings => Formulation is null ? Model.Name : $"{Model.Name}, {Formulation}";

    public Suggestion Suggest(StepContext context)
    {
        Trial best = context.State.Barrier.Closest!;
        return context.Dimension > Survey.MostVariables
            ? Suggestion.None
            : (this with { Visited = [.. Visited.Union([best]).TakeLast(100)] })
                .Exploring(best, 2 * context.Dimension + 4)
                .Then(search => Plan.From(later => search.Descending(later, best)))
                .Begin(Name, context);
    }

    /// <summary>So many wide points, or fewer if one beats the best.</summary>
    private Plan<RestartSearch> Exploring(Trial best, int left) =>
        Plan.From(context =>
        {
            RestartSearch search = this with { Atlas = Atlas.Updated(context) };
            if (left <= 0 || context.State.Barrier.Closest != best)
                return search;
            (Point x, IModel learnt) = search.Wide(
                context,
                best,
                steps: left % (1 + Survey.Thrift(context.State)) == 0 ? 1 : 0
            );
            search = search with { Model = learnt };
            return Plan.EvaluateAmid(best, x, later => search.Wide(later, best, steps: 0).X)
                .Then(_ => search.Exploring(best, left - 1));
        });

    private (Point X, IModel Learnt) Wide(StepContext context, Trial best, int steps)
    {
        LocalChart chart = context.FirstFrameChart(best);
        Survey? survey =
            context.Random.Uniform() < Blind
                ? null
                : Survey.Of(
                    Model,
                    chart,
                    best,
                    Atlas.Trials,
                    int.MaxValue,
                    steps,
                    [],
                    context.State.Pending.Select(candidate => candidate.X)
                );
        return (Atlas.Promising(context, chart, survey, Formulation), survey?.Next ?? Model);
    }

    /// <summary>A lead in another basin, unless there is a new best point to work on.</summary>
    private Plan<ISearch> Descending(StepContext context, Trial former)
    {
        LocalChart chart = context.FirstFrameChart(former);
        if (context.State.Barrier.Closest != former || Atlas.Isolated(chart, Visited) is not { } start)
            return this;
        return new Lead(Model, Formulation, start, Atlas.Trials, context.State.History.Count) { Temper = Temper.Close }
            .Until((lead, _) => IsOver(lead, start, former, new(chart.Problem, lead.Centre.X, chart.Scale)))
            .Select<ISearch>(end => this with { Visited = Visited.AddRange([start, end.Centre]) });
    }

    /// <summary>
    /// Whether it has clearly won, has come to a lower place that was visited before, or is too slow.
    /// </summary>
    private bool IsOver(Lead lead, Trial start, Trial former, LocalChart chart)
    {
        if (lead.Centre.IsBetterThan(former) && !(Lead.Gap(former, lead.Centre) < 1e-6 * Lead.Gap(start, lead.Centre)))
            return true;
        if (
            lead.Path.Count > 0
            && Visited.Exists(place =>
                !lead.Centre.IsBetterThan(place) && chart.ToCoordinates(place.X).Norm() < 2 * Atlas.Gap(chart.Dimension)
            )
        )
            return true;
        double gain = lead.Gain(chart.Dimension + 3);
        return !(
            lead.Centre.IsFeasible
                ? Hope * gain > Math.Abs(Lead.Gap(lead.Centre, former))
                : gain > Lead.LeastFeasibilityGain
        );
    }
}
