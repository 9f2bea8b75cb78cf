namespace SurrogateMads;

/// <summary>A lead's next point.</summary>
/// <param name="Aim">What it is for.</param>
/// <param name="X">The point.</param>
/// <param name="Length">The step, in radii.</param>
/// <param name="Ratio">The share of the promised gain that an objective there makes good.</param>
internal sealed record Choice(Aim Aim, Point X, double Length, Func<double, double> Ratio);

/// <summary>Solves a lead's subproblems on one survey. It lives for one step.</summary>
internal sealed class Chooser(Lead lead, Survey survey, StepContext context)
{
    /// <summary>The model's minimiser must be exact to converge fast, and an exploring point need not be.</summary>
    private const int ExactIterations = 30,
        RoughIterations = 6,
        Starts = 10;

    /// <summary>
    /// A step shorter than this share of the samples' extent teaches nothing, so it must promise at least this share of
    /// the improvement that an exploring step expects.
    /// </summary>
    private const double Short = 0.1,
        Worthwhile = 0.15;

    /// <summary>
    /// A step to mend must succeed, and is short, so it can afford to stay this many deviations inside.
    /// </summary>
    private const double MendingCaution = 3;

    /// <summary>
    /// The share of a violation by which a step aims beyond the constraint, since nearing it gains nothing.
    /// </summary>
    private const double Overshoot = 0.15;

    private readonly double best = survey.Scaled(lead.Centre.Objective, 0);
    private readonly double[] origin = new double[context.Dimension];

    /// <summary>A measure of the chance that every constraint holds, which is less the greater that is.</summary>
    public static Formulation Feasibility { get; } =
        new("feasibility", (at, _) => [Formulations.Sp2(0).Subproblem(at, 0)[1]]);

    private Temper Temper => lead.Temper;

    public Choice Choose()
    {
        var region = new Region(survey, survey.Extent * Temper.Reach);
        if (Temper.Aim == Aim.Explore && UntriedValues().FirstOrDefault() is { } untried)
            return new(Aim.Explore, untried, 0, _ => 0);
        double[]? direct = Temper.Aim == Aim.Explore ? null : Direct(region, Temper.Aim);
        if (direct is not null && (!lead.Centre.IsFeasible || direct.Norm() * Temper.Reach > Short))
            return Chosen(region, Temper.Aim, direct);
        double[]? exploring = Exploring(region, best, Temper.Boldness);
        return
            direct is not null
            && (exploring is null || best - region.At(direct).Mean[0] > Worthwhile * Expected(region.At(exploring)))
            ? Chosen(region, Temper.Aim, direct)
            : Chosen(region, Aim.Explore, exploring ?? origin);
    }

    /// <summary>
    /// A point to go with the pending ones: the model's minimiser if none is near it, and else one that explores, at a
    /// length of its own, to beat what they are expected to reach.
    /// </summary>
    public Point? Complement()
    {
        var region = new Region(
            survey,
            survey.Extent * Temper.Reach * Math.Pow(2, 1.5 * context.Random.Uniform() - 0.5)
        );
        double[][] pending = [.. context.State.Pending.Select(candidate => region.PlaceOf(candidate.X))];
        if (Direct(region, Aim.Exploit) is { } direct && pending.All(w => w.Distance(direct) > 0.3 * direct.Norm()))
            return region.ToPoint(direct);
        double target = pending
            .Where(w => w.Norm() < 2)
            .Select(region.At)
            .Where(at => at.Mean.Skip(1).All(c => c <= 0))
            .Select(at => at.Mean[0])
            .Append(best)
            .Min();
        return Exploring(region, target, Temper.Boldness) is { } exploring ? region.ToPoint(exploring) : null;
    }

    /// <summary>
    /// The centre with a variable of a set at a neighbouring value that the lead has never had. A set's gaps may be far
    /// wider than the region, which would never cross them.
    /// </summary>
    private IEnumerable<Point> UntriedValues() =>
        from i in context.Problem.Free
        let values = context.Problem.Variables[i].Values
        let place = values.IndexOf(lead.Centre.X[i])
        from value in values.Where((_, k) => Math.Abs(k - place) == 1)
        where !lead.Pool.Exists(trial => trial.X[i] == value)
        let x = Point.Of([.. lead.Centre.X.Select((own, k) => k == i ? value : own)])
        where context.State.History.Find(x) is null && !lead.Refused.Contains(x)
        select x;

    private Choice Chosen(Region region, Aim aim, double[] w)
    {
        (double from, double promise, var scaled) = (best, best - region.At(w).Mean[0], survey.Scaled);
        return new(aim, region.ToPoint(w), w.Norm(), objective => (from - scaled(objective, 0)) / promise);
    }

    private double Expected(SlopedPrediction at) =>
        new Criteria(new([at.Mean[0]], [at.Deviation(0)]), best).ExpectedImprovement;

    /// <summary>
    /// The model's minimiser; or the nearest feasible point, to mend or until there is one. Null if it is known.
    /// </summary>
    private double[]? Direct(Region region, Aim aim)
    {
        double[] start = aim == Aim.Mend ? region.PlaceOf(Temper.Broken!.X) : origin;
        double caution = aim == Aim.Mend ? MendingCaution : Temper.Caution;
        Criterion criterion =
            aim == Aim.Mend || !lead.Centre.IsFeasible ? new NearnessCriterion(start) : new MeanCriterion();
        double[] w = region.Solve(
            criterion with
            {
                Caution = caution,
                Shifts = Shifts(region, start, caution),
            },
            start,
            ExactIterations,
            context.Random
        );
        return IsNew(region, w) ? w : null;
    }

    private double[]? Exploring(Region region, double target, double boldness)
    {
        int responses = context.Problem.ResponseCount;
        Criterion criterion = (lead.Centre.IsFeasible, lead.Formulation) switch
        {
            (false, _) => new FormulatedCriterion(Feasibility, responses, target, 1),
            (_, { } own) => new FormulatedCriterion(own, responses, target, boldness),
            _ => new FormulatedCriterion(Formulations.Sp4, 1, target, boldness),
        };
        double[] sample = region.BestSample(criterion, Starts, nearest: 0.01, context.Random);

        // On a grid the ball may hold nothing new, and then one variable goes to a neighbouring value.
        double[] grains = survey.Chart.Sizes(context.Mesh.Size);
        var neighbours = Enumerable
            .Range(0, 2 * grains.Length)
            .Select(k =>
                region.PlaceOf(survey.Chart.ToPoint(Vec.Unit(grains.Length, k / 2, grains[k / 2] * (1 - 2 * (k % 2)))))
            )
            .OrderBy(w => region.Merit(criterion, w));
        return new[] { region.Solve(criterion, sample, RoughIterations, context.Random), sample }
            .Concat(neighbours)
            .FirstOrDefault(w => IsNew(region, w));
    }

    private bool IsNew(Region region, double[] w) =>
        w.IsFinite()
        && w.Norm() > 1e-7
        && context.Mesh.Project(region.ToPoint(w), lead.Centre.X) is var x
        && context.State.History.Find(x) is null
        && !context.State.Pending.Any(candidate => candidate.X.Equals(x));

    /// <summary>
    /// On each constraint: room for the mesh's rounding, the overshoot, and less what keeps a feasible centre feasible
    /// in a model that doubts it.
    /// </summary>
    private double[] Shifts(Region region, double[] start, double caution)
    {
        double[] steps = survey.Chart.Sizes([
            .. context.Mesh.Size.Select((size, i) => context.Problem.Variables[i].Granularity > 0 ? 0 : size / 2),
        ]);
        (double[] rounding, double[] broken, SlopedPrediction centre) = (
            region.Rounding(start, steps),
            region.At(start).Mean,
            region.At(origin)
        );
        return Vec.Of(rounding.Length, j =>
            j == 0
                ? 0
                : rounding[j]
                    + Overshoot * Math.Max(0, broken[j])
                    - (lead.Centre.IsFeasible ? Math.Max(0, centre.Mean[j] + caution * centre.Deviation(j)) : 0)
        );
    }
}
