namespace SurrogateMads;

/// <summary>How a descent has fared, from which it decides whether to go on.</summary>
internal sealed record DescentRecord
{
    /// <summary>This many setbacks, or blocked steps, in a row end a descent.</summary>
    private const int Patience = 3;

    /// <summary>The number of steps taken.</summary>
    public int Steps { get; private init; }

    /// <summary>Iterations in a row that gained no more than the noise.</summary>
    public int Setbacks { get; private init; }

    /// <summary>Steps in a row that were cut short by failures or by a jump.</summary>
    public int Blocks { get; private init; }

    /// <summary>What the last iteration gained in merit.</summary>
    public double LastGain { get; private init; }

    /// <summary>The same summed over all iterations, with each older one counting half.</summary>
    public double RecentGain { get; private init; }

    /// <summary>What its steps have gained in the objective, since it began or resumed.</summary>
    public double TotalGain { get; init; }

    /// <summary>What the last step's model promised.</summary>
    public double Promise { get; init; } = double.PositiveInfinity;

    /// <summary>Whether its recent steps have mostly been short, and gained little of what was promised.</summary>
    public bool IsDoubtful => Doubt > 0.5;

    public bool IsStalled => Setbacks >= Patience || Blocks >= Patience;

    /// <summary>A running mean of how often that was so.</summary>
    private double Doubt { get; init; } = 0.3;

    public DescentRecord Promised(double promise, bool fellShort) =>
        this with { Promise = promise, Doubt = 0.6 * Doubt + (fellShort ? 0.4 : 0) };

    public DescentRecord Stepped(double gain, double objectiveGain, bool isSignificant, bool isBlocked) =>
        this with
        {
            Steps = Steps + 1,
            Setbacks = isSignificant ? 0 : Setbacks + 1,
            Blocks = isBlocked ? Blocks + 1 : 0,
            LastGain = gain,
            RecentGain = gain + RecentGain / 2,
            TotalGain = TotalGain + Math.Clamp(objectiveGain, 0, gain),
        };

    public DescentRecord SetBack() => this with { Setbacks = Setbacks + 1, LastGain = 0, RecentGain = RecentGain / 2 };

    public DescentRecord Stalled() => this with { Setbacks = Patience };

    /// <summary>Whether what is left to gain is negligible beside both the way come and the objective itself.</summary>
    public bool HasConverged(double objective) =>
        Steps > 1
        && Promise < 1e-8 * TotalGain
        && (Promise < 1e-7 * Math.Abs(objective) || Promise < 1e-16 * TotalGain);

    /// <summary>Whether its pace could not close this gap to the incumbent.</summary>
    public bool CannotClose(double gap) => Steps > 1 && gap > 10 * Math.Max(Promise, RecentGain);
}
