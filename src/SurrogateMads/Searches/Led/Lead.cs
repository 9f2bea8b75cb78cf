namespace SurrogateMads;

/// <summary>A trust-region run on a model, between two of its steps. Its centre need not be the incumbent.</summary>
/// <param name="Model">The model, with what it has learnt.</param>
/// <param name="Formulation">What an exploring step solves; null for the expected improvement.</param>
/// <param name="Centre">Its best trial.</param>
/// <param name="Pool">The trials among which the model chooses its window.</param>
/// <param name="Seen">The length of the history that it has looked at.</param>
internal sealed record Lead(IModel Model, Formulation? Formulation, Trial Centre, ImmutableList<Trial> Pool, int Seen)
{
    /// <summary>
    /// A lead without a feasible point stalls once the logarithm of its violation has lately fallen by less.
    /// </summary>
    public const double LeastFeasibilityGain = 0.3;

    /// <summary>The most steps on the likelihood in one fit, which takes one for every two new samples.</summary>
    private const int MostLearning = 4;

    /// <summary>A step on the likelihood costs n³ and more, so it is taken at one fit in 1 + n² over this.</summary>
    private const int LearningCost = 500;

    /// <summary>
    /// After so many trials and 3n more, a stalled model that takes this share of their spread for noise asks for a
    /// repeat. Less finds noise sooner, and spends that one evaluation on more functions that are only hard.
    /// </summary>
    private const double LeastEvidence = 20,
        Suspicious = 0.03;

    public Temper Temper { get; init; } = new();

    /// <summary>Its centre before each step of this turn.</summary>
    public ImmutableList<Trial> Path { get; init; } = [];

    /// <summary>The samples' least extent in the chart, at the last step.</summary>
    public double Resolution { get; init; }

    /// <summary>The latest of its points that a cheap constraint kept from the blackbox.</summary>
    public ImmutableList<Point> Refused { get; private init; } = [];

    /// <summary>The samples that the model has not yet learnt from.</summary>
    public int Unlearnt { get; init; } = 1;

    /// <summary>In the objective between feasible trials, and else in the logarithm of the violation.</summary>
    public static double Gap(Trial worse, Trial better)
    {
        if (worse.IsFeasible || better.IsFeasible)
            return worse.IsFeasible ? worse.Objective - better.Objective : double.PositiveInfinity;
        return Math.Log(
            worse.ExtremeViolation > 0
                ? worse.ExtremeViolation / better.ExtremeViolation
                : worse.Violation / better.Violation
        );
    }

    /// <summary>What it has gained over its last so many steps; infinite until it has taken them.</summary>
    public double Gain(int steps) => Path.Count < steps ? double.PositiveInfinity : Gap(Path[^steps], Centre);

    /// <summary>Steps until it is over by the given test, or has no model.</summary>
    public Plan<Lead> Until(Func<Lead, State, bool> isOver) =>
        Plan.From(context =>
        {
            Lead lead = CaughtUp(context.State);
            return isOver(lead, context.State) || lead.Step(context) is not { } step
                ? lead
                : step.Then(next => next.Until(isOver));
        });

    /// <summary>With the trials since it last looked: its own, those of idle workers, and the poll's.</summary>
    private Lead CaughtUp(State state)
    {
        if (state.History.Count == Seen)
            return this;
        Trial[] fresh = [.. Enumerable.Range(Seen, state.History.Count - Seen).Select(k => state.History[k])];
        Trial centre = fresh
            .Where(trial =>
                trial == state.Barrier.Closest
                || (trial.Origin is not (Origins.Poll or Origins.Caller) && state.Problem.Allows(trial.X))
            )
            .Prepend(Centre)
            .MinBy(trial => trial.Rank)!;
        return this with
        {
            Centre = centre,
            Pool = Pool.AddRange(fresh.Where(trial => trial.Origin != Origins.Replicate)),
            Seen = state.History.Count,
            Unlearnt = Unlearnt + fresh.Length,
        };
    }

    private Survey? Surveyed(StepContext context, int steps) =>
        Survey.Of(
            Model,
            context.FirstFrameChart(Centre),
            Centre,
            Pool,
            Survey.Window(context.Dimension),
            steps,
            Refused,
            context.State.Pending.Select(candidate => candidate.X)
        );

    private ImmutableList<Trial> Pruned(Survey survey, int window) =>
        Pool.Count > 1.6 * window
            ? [.. Pool.OrderBy(trial => survey.Coordinates(trial.X).Norm()).Take((int)(1.3 * window))]
            : Pool;

    // What waits in the state must not hold the survey: a replay keeps every state, and a fit is large.
    private Plan<Lead>? Step(StepContext context)
    {
        (int n, int window) = (context.Dimension, Survey.Window(context.Dimension));
        bool learns = Unlearnt > n * n / LearningCost + Survey.Thrift(context.State);
        if (
            Surveyed(
                context,
                learns ? Math.Clamp((Unlearnt + 1) / 2 - Survey.Thrift(context.State), 1, MostLearning) : 0
            )
            is not { } survey
        )
            return null;
        Choice choice = new Chooser(this, survey, context).Choose();
        Lead lead = this with
        {
            Model = survey.Next,
            Pool = Pruned(survey, window),
            Path = Path.Add(Centre),
            Resolution = survey.Extent * survey.Metric.Directions.Min(Vec.Norm),
            Unlearnt = learns ? 0 : Unlearnt,
        };
        double chance = context.Random.Uniform();
        bool isSuspect =
            Centre == context.State.Barrier.Closest
            && Seen > LeastEvidence + 3 * n
            && !(Gain(n + 2) > 0)
            && (survey.NoiseShare() > Suspicious || Scatters(survey));
        return (isSuspect ? Plan.Doubt(Centre) : Centre)
            .Then(centre => Plan.EvaluateAmid(centre, choice.X, lead.Spare))
            .Select(trial =>
                lead with
                {
                    Temper = Temper.After(choice, Centre, trial?.Index >= Seen ? trial : null, chance),
                    Refused = trial is null ? [.. Refused.TakeLast(window), choice.X] : Refused,
                }
            );
    }

    /// <summary>
    /// Whether the objective differs about as much beside the centre as thirty times as far away. A model may take
    /// such noise for detail, by shortening its lengths as fast as the region shrinks.
    /// </summary>
    private bool Scatters(Survey survey)
    {
        const int Few = 5;
        (double Distance, double Gap)[] others =
        [
            .. from trial in Pool
            where trial != Centre && trial.Values is not null
            let distance = survey.Coordinates(trial.X).Norm()
            orderby distance
            select (distance, Math.Abs(trial.Objective - Centre.Objective)),
        ];
        var far = others.Skip(Few).Where(other => other.Distance > 30 * others[Few - 1].Distance).ToArray();
        return far.Length >= Few && Typical(others) > Math.Max(Typical(far) / 2, 1e-6 * Math.Abs(Centre.Objective));

        static double Typical((double Distance, double Gap)[] rows) =>
            rows.Take(Few).Select(row => row.Gap).Order().ElementAt(Few / 2);
    }

    /// <summary>
    /// A point for an idle worker, from a model that has the latest results and expects the pending ones.
    /// </summary>
    private Point? Spare(StepContext context) =>
        CaughtUp(context.State) is var lead && lead.Surveyed(context, steps: 0) is { } survey
            ? new Chooser(lead, survey, context).Complement()
            : null;
}
