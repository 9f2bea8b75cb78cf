namespace SurrogateMads;

/// <summary>What a step of a lead is for.</summary>
internal enum Aim
{
    /// <summary>The model's own minimiser.</summary>
    Exploit,

    /// <summary>The formulation's solution, which also teaches the model.</summary>
    Explore,

    /// <summary>The nearest feasible point to one that gained and broke a constraint.</summary>
    Mend,
}

/// <summary>How far and how boldly a lead steps, and how that follows from each step's result.</summary>
internal sealed record Temper
{
    /// <summary>The limits of <see cref="Reach"/>. A lower floor converges sooner, and more often too soon.</summary>
    private const double LeastReach = 0.4,
        MostReach = 8;

    /// <summary>A step to the region's edge that gains this share of its promise doubles the region.</summary>
    private const double GoodRatio = 0.3,
        Edge = 0.8;

    /// <summary>What a step without a gain leaves of the region.</summary>
    private const double Shrinkage = 0.55;

    /// <summary>
    /// Exploring steps that gain more often than this are too short, as in Rechenberg's one-fifth rule.
    /// </summary>
    private const double SuccessRate = 0.15,
        BoldnessRate = 0.3;

    /// <summary>
    /// For a lead among samples that were not made for it, whose extent says little of how far to trust them.
    /// </summary>
    public static Temper Close { get; } = new() { Reach = LeastReach };

    /// <summary>
    /// The radius, as a multiple of the samples' extent. So the region shrinks only as fast as samples gather, and a
    /// few bad steps on a rough function cannot collapse it.
    /// </summary>
    public double Reach { get; init; } = 2;

    /// <summary>
    /// The factor on an exploring step's deviations. Along a kink a model is too sure of itself, and without this its
    /// samples would close in faster than it moves.
    /// </summary>
    public double Boldness { get; private init; } = 1;

    /// <summary>How many deviations an exploiting step stays inside the constraints.</summary>
    public double Caution { get; private init; } = 1;

    public Aim Aim { get; private init; }

    /// <summary>The trial that a step to mend starts from.</summary>
    public Trial? Broken { get; private init; }

    /// <summary>The ratio test, and the next aim, which is drawn by a chance from 0 to 1.</summary>
    public Temper After(Choice choice, Trial centre, Trial? trial, double chance)
    {
        bool gains = trial?.IsBetterThan(centre) == true,
            isBroken = centre.IsFeasible && trial is { IsFeasible: false } && trial.Objective < centre.Objective;
        Temper next = choice.Aim switch
        {
            Aim.Exploit => this with { Caution = Math.Clamp(Caution * (isBroken ? 1.15 : 0.8), 0.04, 3) },
            Aim.Explore => this with
            {
                Boldness = Math.Clamp(Boldness * Math.Exp(BoldnessRate * ((gains ? 1 : 0) - SuccessRate)), 0.5, 15),
            },
            _ => this,
        };
        if (isBroken && choice.Aim != Aim.Mend && chance < 0.5)
            return next with { Aim = Aim.Mend, Broken = trial };

        bool isGood =
            gains && choice.Length > Edge && !(centre.IsFeasible && choice.Ratio(trial!.Objective) < GoodRatio);
        double reach = Reach * (gains ? 1 : Shrinkage) * (isGood ? 2 : 1);
        return next with
        {
            Reach = Math.Clamp(reach, LeastReach * Math.Pow(Math.Max(1, next.Boldness), 0.3), MostReach),
            Aim =
                chance < ExploitingChance(gains, isConstrained: centre.Responses!.Count > 1)
                    ? Aim.Exploit
                    : Aim.Explore,
        };
    }

    /// <summary>Constraints hold a step in place, so there the model's minimiser is good on fewer samples.</summary>
    private static double ExploitingChance(bool hasGained, bool isConstrained) =>
        (hasGained, isConstrained) switch
        {
            (true, true) => 0.9,
            (false, true) => 0.7,
            (true, false) => 0.55,
            _ => 0.1,
        };
}
