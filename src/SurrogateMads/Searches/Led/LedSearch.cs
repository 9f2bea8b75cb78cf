namespace SurrogateMads;

/// <summary>See <see cref="Searches.Led"/>.</summary>
/// <param name="Model">The model, before it has learnt anything.</param>
/// <param name="Formulation">What an exploring step solves; null for the expected improvement.</param>
/// <param name="Restart">What takes the turns while this has nothing to gain at the best point, or null.</param>
internal sealed record LedSearch(IModel Model, Formulation? Formulation, ISearch? Restart) : Part("led"), IModelSearch
{
    /// <summary>
    /// In groups of n + 1 steps: the stretch over which convergence is judged, and the patience without a gain.
    /// </summary>
    private const double Recent = 1.5,
        Patience = 4.5;

    /// <summary>
    /// A recent gain is negligible below these shares of both the run's progress and the objective itself.
    /// </summary>
    private const double OfProgress = 1e-8,
        OfObjective = 1e-10;

    /// <summary>
    /// In first frames: samples this close have found a minimum, and a best point this near is in its basin.
    /// </summary>
    private const double Close = 1e-3,
        SameBasin = 0.3;

    /// <summary>The restarts that come before it polishes a minimum further.</summary>
    private const int Rest = 4;

    private enum Ending
    {
        None,
        Stalled,
        Converged,
    }

    /// <summary>Where the last turn ended.</summary>
    private Lead? Last { get; init; }

    /// <summary>The turns of <see cref="Restart"/> that come before it goes on from the same point.</summary>
    private int Rests { get; init; }

    private bool IsRestarting { get; init; }

    protected override string Settings => Formulation is null ? Model.Name : $"{Model.Name}, {Formulation}";

    public ISearch With(IModel model, Formulation? formulation) =>
        Searches.Led(model, formulation, Restart is not null);

    public Suggestion Suggest(StepContext context)
    {
        Trial best = context.State.Barrier.Closest!;
        if (Restart is null && context.Dimension > Survey.MostVariables)
            return Suggestion.None;
        if (Restart is null || Rests == 0 || (Last!.Centre != best && !IsRestarting))
            return Opening(context, best)
                .Then(lead => lead.Until((now, state) => EndingOf(now, state) != Ending.None))
                .Then(end => Plan.From<Suggestion>(later => Closing(end, later.State)))
                .Begin(Name, context);

        Suggestion own = Restart.Suggest(context);
        return own with
        {
            Origin = Restart.Name,
            Successor = this with
            {
                Restart = own.Successor ?? Restart,
                Rests = Rests - (own.Continues ? 0 : 1),
                IsRestarting = own.Continues,
            },
        };
    }

    private static Ending EndingOf(Lead lead, State state)
    {
        int group = state.Problem.Free.Length + 1;
        (double gain, double f) = (lead.Gain((int)(Recent * group) + 4), lead.Centre.Objective);
        if (!lead.Centre.IsFeasible)
            return gain > Lead.LeastFeasibilityGain ? Ending.None : Ending.Stalled;
        double progress = (state.Barrier.FirstObjective ?? f) - f;
        if (gain > 0 && gain < OfProgress * progress && (gain < OfObjective * Math.Abs(f) || gain < 1e-16 * progress))
            return Ending.Converged;
        if (lead.Gain((int)(Patience * group) + 4) > 0)
            return Ending.None;
        return lead.Resolution < Close ? Ending.Converged : Ending.Stalled;
    }

    /// <summary>
    /// The last lead if it is still near the best point; else one on what is known there, or on a design.
    /// </summary>
    private Plan<Lead> Opening(StepContext context, Trial best)
    {
        (History history, LocalChart chart) = (context.State.History, context.FirstFrameChart(best));
        Trial[] recent = history.Window(best, History.WindowSize);
        if (Last is { } last && chart.ToCoordinates(last.Centre.X).Norm() < SameBasin)
        {
            var fresh = Thinning.Around(
                chart,
                recent.Where(trial => trial.Index >= last.Seen),
                Close * last.Resolution
            );
            return last with { Centre = best, Pool = [.. last.Pool.Union(fresh)], Seen = history.Count, Path = [] };
        }

        ImmutableList<Trial> known = [.. Thinning.Around(chart, recent, Close / 10)];
        var lead = new Lead(Model, Formulation, best, known, history.Count);
        return known.Count(trial => trial.Values is not null) > 2 * context.Dimension + 1
            ? lead with { Temper = Temper.Close, Unlearnt = known.Count }
            : AxisDesign.From(best).Select(design => lead with { Model = design.Shaping(Model) });
    }

    private Suggestion Closing(Lead end, State state)
    {
        bool hasConverged = EndingOf(end, state) == Ending.Converged;
        return Suggestion.None with
        {
            Successor = this with { Last = end, Rests = hasConverged ? Rest : 1 },
            Settles = hasConverged && end.Centre == state.Barrier.Closest,
        };
    }
}
