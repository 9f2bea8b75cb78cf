namespace SurrogateMads;

/// <summary>Points that a plan needs evaluated before it can go on.</summary>
internal sealed record Request(Trial Anchor, ImmutableArray<Point> Points, Spares? Spares = null);

/// <summary>
/// Where a plan stands after one step: finished with a value, or waiting on a request with a remainder.
/// </summary>
internal readonly record struct Stage<T>(T Value, Request? Request = null, Plan<T>? Remainder = null);

/// <summary>
/// A computation that spends evaluations on the way to a value. It lets a search of many rounds be written as one
/// sequence, and stay pure: what remains to be done is an immutable value that the state holds between steps.
/// </summary>
/// <remarks>A plan must close over immutable data only, and never over a <see cref="StepContext"/>.</remarks>
internal sealed class Plan<T>(Func<StepContext, Stage<T>> advance)
{
    public static implicit operator Plan<T>(T value) => new(_ => new(value));

    public Stage<T> Advance(StepContext context) => advance(context);

    public Plan<TNext> Then<TNext>(Func<T, Plan<TNext>> next) =>
        new(context =>
            advance(context) is var stage && stage.Remainder is { } remainder
                ? new(default!, stage.Request, remainder.Then(next))
                : next(stage.Value).Advance(context)
        );

    public Plan<TNext> Select<TNext>(Func<T, TNext> map) => Then<TNext>(value => map(value));
}

/// <summary>The plans from which all others are built.</summary>
internal static class Plan
{
    /// <summary>A plan that is chosen when it starts, from the state at that time.</summary>
    public static Plan<T> From<T>(Func<StepContext, Plan<T>> choose) =>
        new(context => choose(context).Advance(context));

    /// <summary>The trial at each point's place on the mesh, old or new; null where there is none.</summary>
    public static Plan<Trial?[]> Evaluate(Trial anchor, IEnumerable<Point> points)
    {
        ImmutableArray<Point> asked = [.. points];
        return new(context =>
        {
            Point[] located = [.. asked.Select(x => Gate.Locate(context.State, x, anchor.X))];
            var results = new Plan<Trial?[]>(later => new(Array.ConvertAll(located, later.State.History.Find)));
            return new([], new(anchor, asked), results);
        });
    }

    public static Plan<Trial?> Evaluate(Trial anchor, Point point) =>
        Evaluate(anchor, [point]).Select(trials => trials[0]);

    /// <summary>
    /// The trial at a point, while idle workers start on the spare points that would follow it. Those are given back on
    /// the mesh, or as null if no worker was idle.
    /// </summary>
    public static Plan<(Trial? Trial, Point[]? Foreseen)> Evaluate(
        Trial anchor,
        Point point,
        Func<Mesh, IEnumerable<Point>> following
    ) =>
        new(context =>
        {
            Mesh mesh = context.Mesh;
            var spares = new Spares(new(() => [.. following(mesh).Select(x => mesh.Project(x, anchor.X))]), anchor.X);
            var plan = Evaluate(anchor, point)
                .Then(trial =>
                    From<(Trial?, Point[]?)>(later =>
                        (
                            trial,
                            later.State.Spares is { Taken: > 0 } used && used.Points == spares.Points
                                ? used.Points.Value
                                : null
                        )
                    )
                );
            var stage = plan.Advance(context);
            return stage with { Request = stage.Request! with { Spares = spares } };
        });
}

/// <summary>
/// A search that runs a plan to its end, which gives the closing suggestion and so the search that follows.
/// </summary>
internal sealed record PlannedSearch(string Name, Plan<Suggestion> Plan) : ISearch
{
    public PlannedSearch(string name, Plan<ISearch> successor)
        : this(name, successor.Select(next => Suggestion.None with { Successor = next })) { }

    public Suggestion Suggest(StepContext context) =>
        Plan.Advance(context) is var stage && stage is { Request: { } request, Remainder: { } remainder }
            ? new(request.Points)
            {
                Anchor = request.Anchor,
                Successor = this with { Plan = remainder },
                Spares = request.Spares,
                Continues = true,
                IsOpportunistic = false,
            }
            : stage.Value;
}
