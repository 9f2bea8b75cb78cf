namespace SurrogateMads;

/// <summary>See <see cref="Orderings.ByModel"/>.</summary>
internal sealed record ModelOrdering(IModel Model, Formulation Formulation) : Part("model"), IOrdering
{
    protected override string Settings => $"{Model.Name}, {Formulation}";

    public IEnumerable<Point> Order(StepContext context, IReadOnlyList<Point> points) =>
        TrainingSet.Near(context.State) is { Samples.Count: > 1 } training
        && TrainingSet.Subproblem(training.Fit(Model), Formulation) is var subproblem
            ? points.ByPromise(k => subproblem(training.Chart.ToCoordinates(points[k])))
            : Orderings.LastSuccess.Order(context, points);
}
