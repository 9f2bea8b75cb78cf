namespace SurrogateMads;

/// <summary>See <see cref="Searches.Detour"/>.</summary>
/// <param name="Tried">The rejected trials from which it has set out.</param>
internal sealed record DetourSearch(ImmutableHashSet<int> Tried) : ISearch
{
    private const int ValuesPerAxis = 4,
        MostMoves = 50;

    public string Name => "detour";

    public Suggestion Suggest(StepContext context)
    {
        if (context.State.Barrier.Feasible is not { Responses: { } responses } best)
            return Suggestion.None;

        // One that lies near the incumbent is only across the edge, which the local searches follow.
        var chart = new Chart(context.Problem, best.X, context.Mesh.InitialFrameSize);
        Trial? tempting = context
            .State.History.Window(best, Neighbourhood.Window)
            .Where(trial =>
                trial.Objective < best.Objective
                && !Tried.Contains(trial.Index)
                && IsOnlyVetoed(trial, context.Problem, responses)
            )
            .Where(trial => chart.ToCoordinates(trial.X).MaxNorm() > 0.5)
            .MinBy(trial => trial.Objective);
        if (tempting is null)
            return Suggestion.None;

        var (lower, upper) = SearchBox.Around(chart, 10);
        Point[] values = [.. LatinHypercube.Sample(ValuesPerAxis, lower, upper, context.Random).Select(chart.ToPoint)];
        int[] axes = [.. context.Random.Permutation(chart.Dimension).Select(k => context.Problem.Free[k])];
        Point[] moves =
        [
            .. values
                .SelectMany(
                    _ => axes,
                    Point (value, axis) => [.. tempting.X.Select((x, i) => i == axis ? value[i] : x)]
                )
                .Take(MostMoves),
        ];
        return new PlannedSearch(Name, new DetourSearch(Tried.Add(tempting.Index)).Try(tempting, moves, best)).Suggest(
            context
        );
    }

    /// <summary>Whether it meets every constraint but some that answer only yes or no.</summary>
    private static bool IsOnlyVetoed(Trial trial, Problem problem, Point incumbent) =>
        trial is { IsFeasible: false, Responses: { } responses }
        && problem
            .Constraints.Index()
            .All(c =>
                responses[c.Index + 1] <= 0
                || (c.Item.IsExtreme && responses[c.Index + 1] == 1 && incumbent[c.Index + 1] == 0)
            );

    private Plan<ISearch> Try(Trial from, Point[] moves, Trial best) =>
        moves is [var move, .. var rest]
            ? Plan.Evaluate(from, move).Then(trial => trial?.IsBetterThan(best) == true ? this : Try(from, rest, best))
            : this;
}
