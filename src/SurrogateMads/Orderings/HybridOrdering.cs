namespace SurrogateMads;

/// <summary>Algorithm 2 of Audet and Côté-Massicotte (2019). See <see cref="Orderings.Hybrid"/>.</summary>
internal sealed record HybridOrdering(double Rho, IModel Model) : Part("hybrid model"), IOrdering
{
    public bool NeedsSurrogate => true;

    protected override string Settings => FormattableString.Invariant($"{Model.Name}, ρ = {Rho}");

    public IEnumerable<Point> Order(StepContext context, IReadOnlyList<Point> points)
    {
        double[]?[] cheap = context.CheapResponses(points);
        LocalChart chart = context.FrameChart(context.Centre);
        double[][] poll = [.. points.Select(chart.ToCoordinates)];
        HybridFit? fit = context.Hybrid(Model, chart, Within(context, chart, poll));
        return points.ByPromise(k =>
            cheap[k] is { } responses ? fit?.PredictGiven(poll[k], responses).Mean.ToArray() ?? responses : null
        );
    }

    /// <summary>The trials in the box of equation (9), widened by rho, at which the surrogate is known too.</summary>
    private Trial[] Within(StepContext context, LocalChart chart, double[][] poll)
    {
        double[][] columns = poll.Transposed();
        double[] middle = Array.ConvertAll(columns, c => (c.Max() + c.Min()) / 2);
        double[] radii = Array.ConvertAll(columns, c => Rho * (c.Max() - c.Min()) / 2 + 1e-9);

        // Twice the number of coefficients is ample for a regression, and a limit keeps the step's cost bounded.
        int most = Math.Max(
            2 * chart.Dimension + 3,
            (int)Math.Min((chart.Dimension + 2.0) * (chart.Dimension + 3), 250)
        );
        return
        [
            .. context
                .State.History.Window(context.Centre, Math.Max(600, 2 * most))
                .ByDistance(chart)
                .Where(near => near.U.Index().All(u => Math.Abs(u.Item - middle[u.Index]) <= radii[u.Index]))
                .Where(near => context.CachedSurrogate(near.Trial.X) is not null)
                .Take(most)
                .Select(near => near.Trial),
        ];
    }
}
