using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace SurrogateMads;

/// <summary>An input that is not chosen but drawn. Immutable.</summary>
/// <param name="Quantile">Its distribution, as the inverse of the distribution function.</param>
public sealed record UncertainInput(Func<double, double> Quantile)
{
    /// <summary>A normal distribution.</summary>
    /// <exception cref="ArgumentException">The deviation is negative.</exception>
    public static UncertainInput Gaussian(double mean, double deviation) =>
        deviation >= 0
            ? new(p => mean + deviation * Normal.InvCDF(0, 1, p))
            : throw new ArgumentException(Invariant($"A deviation must be at least 0, not {deviation}."));

    /// <summary>A uniform distribution.</summary>
    /// <exception cref="ArgumentException">The limits are out of order.</exception>
    public static UncertainInput Uniform(double lower, double upper) =>
        lower <= upper
            ? new(p => double.Lerp(lower, upper, p))
            : throw new ArgumentException(
                Invariant($"A uniform distribution has no value from {lower} up to {upper}.")
            );
}

/// <summary>One number from an output's values in all scenarios. Immutable.</summary>
/// <param name="Of">The function.</param>
public sealed record Statistic(Func<IReadOnlyList<double>, double> Of)
{
    /// <summary>The mean.</summary>
    public static Statistic Mean { get; } = new(values => values.Average());

    /// <summary>The mean plus this many sample standard deviations.</summary>
    public static Statistic MeanPlusDeviations(double count) =>
        new(values => values.Average() + count * values.StandardDeviation());

    /// <summary>
    /// The least value that at least this share of the scenarios do not exceed. On a constraint it is the chance
    /// constraint P[c ≤ 0] ≥ level.
    /// </summary>
    /// <exception cref="ArgumentException">The level is not above 0 and at most 1.</exception>
    public static Statistic Quantile(double level) =>
        level is > 0 and <= 1
            ? new(values => values.Order().ElementAt(Math.Max(0, (int)Math.Ceiling(level * values.Count - 1e-9) - 1)))
            : throw new ArgumentException(Invariant($"A quantile's level must be above 0 and at most 1, not {level}."));
}

/// <summary>
/// A problem whose blackbox also takes uncertain inputs, made deterministic by common random numbers: every design is
/// run in the same scenarios, a Latin hypercube, and each output is a statistic over them. Immutable.
/// </summary>
public sealed class RobustProblem
{
    private readonly ImmutableArray<Statistic> statistics;

    /// <summary>Draws the scenarios.</summary>
    /// <param name="problem">The design variables and the outputs.</param>
    /// <param name="uncertain">The uncertain inputs, which are independent.</param>
    /// <param name="statistics">One for each of the blackbox's outputs.</param>
    /// <param name="scenarios">The calls that each design costs.</param>
    /// <param name="seed">Fixes the scenarios.</param>
    /// <exception cref="ArgumentException">A count is wrong, or a quantile is not finite.</exception>
    public RobustProblem(
        Problem problem,
        IEnumerable<UncertainInput> uncertain,
        IEnumerable<Statistic> statistics,
        int scenarios = 20,
        long seed = 0
    )
    {
        UncertainInput[] inputs = [.. uncertain];
        this.statistics = [.. statistics];
        if (this.statistics.Length != problem.Outputs.Length)
            throw new ArgumentException(
                $"There are {this.statistics.Length} statistics for {problem.Outputs.Length} outputs."
            );
        if (inputs.Length == 0 || scenarios < 2)
            throw new ArgumentException(
                $"A robust problem needs an uncertain input and two scenarios, not {inputs.Length} and {scenarios}."
            );

        // Each input takes the middle of each of its strata once.
        var random = new RandomSource(seed);
        double[][] columns = Array.ConvertAll(
            inputs,
            input => Array.ConvertAll(random.Permutation(scenarios), k => input.Quantile((k + 0.5) / scenarios))
        );
        if (Array.FindIndex(columns, column => !column.IsFinite()) is >= 0 and var faulty)
            throw new ArgumentException($"Uncertain input {faulty} has a quantile that is not finite.");
        (Scenarios, Problem) = ([.. columns.Transposed().Select(Point.Own)], problem.Costing(scenarios));
    }

    /// <summary>The problem to minimise. Each of its points counts against the budget once for each scenario.</summary>
    public Problem Problem { get; }

    /// <summary>The values of the uncertain inputs in each scenario.</summary>
    public ImmutableArray<Point> Scenarios { get; }

    /// <summary>The blackbox of <see cref="Problem"/>, from one that takes a design and a scenario.</summary>
    public Func<Point, Outcome> Blackbox(Func<Point, Point, Outcome> simulate) =>
        x => Combine([.. Scenarios.Select(scenario => Outcome.From(design => simulate(design, scenario), x))]);

    /// <summary>A design's outcome from those of its scenarios. It fails if any of them does.</summary>
    /// <exception cref="ArgumentException">There is not one outcome for each scenario.</exception>
    public Outcome Combine(IReadOnlyList<Outcome> outcomes)
    {
        if (outcomes.Count != Scenarios.Length)
            throw new ArgumentException($"There are {outcomes.Count} outcomes for {Scenarios.Length} scenarios.");
        foreach (var (k, outcome) in outcomes.Index())
            if (Problem.Checked(outcome) is Outcome.Failure(var cause))
                return new Outcome.Failure($"In scenario {Scenarios[k]}: {cause}");
        return Outcome.Of([
            .. statistics.Select(
                (statistic, j) => statistic.Of([.. outcomes.Cast<Outcome.Success>().Select(o => o.Values[j])])
            ),
        ]);
    }
}
