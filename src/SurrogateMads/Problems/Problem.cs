using static System.FormattableString;

namespace SurrogateMads;

/// <summary>What to minimise: the variables, the meaning of the outputs, and where to start.</summary>
/// <remarks>
/// Immutable, checked at construction, and safe to share between threads. It does not hold the blackbox.
/// </remarks>
public sealed class Problem
{
    /// <summary>A problem without start points.</summary>
    /// <param name="variables">The blackbox's inputs, in order.</param>
    /// <param name="outputs">The meaning of each output, in order; by default, one objective.</param>
    /// <exception cref="ArgumentException">
    /// There is no variable, a name repeats, or there is not one objective.
    /// </exception>
    public Problem(IEnumerable<Variable> variables, IEnumerable<Output>? outputs = null)
    {
        Variables = [.. variables];
        Outputs = [.. outputs ?? [Output.Objective]];
        if (Variables.IsEmpty)
            throw new ArgumentException("A problem needs at least one variable.");
        if (Variables.GroupBy(v => v.Name).FirstOrDefault(g => g.Key is not null && g.Count() > 1) is { } repeated)
            throw new ArgumentException($"Two variables are named '{repeated.Key}'.");
        if (Outputs.Count(o => o == Output.Objective) is var objectives and not 1)
            throw new ArgumentException($"A problem needs exactly one objective among its outputs, not {objectives}.");

        Free = [.. Enumerable.Range(0, Dimension).Where(i => !Variables[i].IsFixed)];
        Responses =
        [
            Outputs.IndexOf(Output.Objective),
            .. Enumerable
                .Range(0, Outputs.Length)
                .Where(j => Outputs[j] is Output.ProgressiveBarrier or Output.ExtremeBarrier),
        ];
    }

    private Problem(Problem other)
    {
        (Variables, Outputs, Free, Responses) = (other.Variables, other.Outputs, other.Free, other.Responses);
        (Starts, Known, Surrogate) = (other.Starts, other.Known, other.Surrogate);
    }

    /// <summary>The blackbox's inputs, in order.</summary>
    public ImmutableArray<Variable> Variables { get; }

    /// <summary>The meaning of each of the blackbox's outputs, in order.</summary>
    public ImmutableArray<Output> Outputs { get; }

    /// <summary>The points to evaluate first. With none, and nothing known, a run starts from a sample.</summary>
    public ImmutableArray<Point> Starts { get; private init; } = [];

    /// <summary>Earlier evaluations, which a run uses and never repeats.</summary>
    public ImmutableArray<Evaluation> Known { get; private init; } = [];

    /// <summary>The blackbox's cheap twin, or null.</summary>
    public StaticSurrogate? Surrogate { get; private init; }

    /// <summary>The number of variables, the fixed ones too.</summary>
    public int Dimension => Variables.Length;

    /// <summary>The positions of the variables that are not fixed.</summary>
    internal ImmutableArray<int> Free { get; }

    /// <summary>The positions, among the outputs, of the objective and then of each constraint.</summary>
    internal ImmutableArray<int> Responses { get; }

    /// <summary>
    /// Real variables within these bounds, one objective, and any progressive-barrier constraints after it.
    /// </summary>
    /// <exception cref="ArgumentException">The bounds differ in length, or allow no value.</exception>
    public static Problem Within(Point lower, Point upper, int constraints = 0)
    {
        if (lower.Count != upper.Count)
            throw new ArgumentException($"There are {lower.Count} lower bounds and {upper.Count} upper bounds.");
        ArgumentOutOfRangeException.ThrowIfNegative(constraints);
        return new(
            lower.Select((bound, i) => Variable.Real(bound, upper[i], Label(i))),
            [Output.Objective, .. Enumerable.Repeat(Output.ProgressiveBarrier, constraints)]
        );
    }

    /// <summary>The same problem, with these start points in place of any others.</summary>
    /// <exception cref="ArgumentException">
    /// A point has the wrong length, or a value that its variable does not allow.
    /// </exception>
    public Problem StartingAt(params IEnumerable<Point> starts) =>
        new(this)
        {
            Starts =
            [
                .. starts.Select(
                    (x, k) =>
                        Objection(x) is { } cause
                            ? throw new ArgumentException($"Start point {k} {cause}.")
                            : Nearest(x)
                ),
            ],
        };

    /// <summary>
    /// The same problem, with these earlier evaluations in place of any others. One that the variables do not allow
    /// informs the models, and is never the result.
    /// </summary>
    /// <exception cref="ArgumentException">An evaluation has the wrong number of coordinates or outputs.</exception>
    public Problem Knowing(params IEnumerable<Evaluation> evaluations)
    {
        ImmutableArray<Evaluation> known = [.. evaluations];
        foreach (var (k, (x, outcome)) in known.Index())
        {
            if (ShapeObjection(x) is { } cause)
                throw new ArgumentException($"Earlier evaluation {k} {cause}.");
            if (outcome is Outcome.Success(var values) && values.Count != Outputs.Length)
                throw new ArgumentException(
                    $"Earlier evaluation {k} has {values.Count} outputs, and the problem declares {Outputs.Length}."
                );
        }

        return new(this) { Known = known };
    }

    /// <summary>The same problem, with this static surrogate, or none, in place of any other.</summary>
    public Problem WithSurrogate(StaticSurrogate? surrogate) => new(this) { Surrogate = surrogate };

    /// <summary>Whether every coordinate is a value that its variable allows.</summary>
    public bool Allows(Point x) => Objection(x) is null;

    /// <summary>A variable's name, or <c>x[i]</c> if it has none.</summary>
    public string NameOf(int variable) => Variables[variable].Name ?? Label(variable);

    internal Point Nearest(Point x) => Point.Own([.. Variables.Select((variable, i) => variable.Nearest(x[i]))]);

    internal string? ShapeObjection(Point x) =>
        x.Count != Dimension ? $"has {x.Count} coordinates, and the problem has {Dimension} variables"
        : !x.All(double.IsFinite) ? $"has a coordinate that is not finite: {x}"
        : null;

    /// <summary>Turns a success that cannot be ranked into a failure, so that no NaN travels.</summary>
    internal Outcome Checked(Outcome outcome)
    {
        if (outcome is not Outcome.Success(var values))
            return outcome;
        if (values.Count != Outputs.Length)
            return new Outcome.Failure(
                $"The blackbox gave {values.Count} outputs, and the problem declares {Outputs.Length}."
            );
        foreach (int j in Responses)
            if (double.IsNaN(values[j]))
                return new Outcome.Failure($"Output {j} is NaN.");
        return outcome;
    }

    internal (double Objective, double Violation, double ExtremeViolation) Assess(ReadOnlySpan<double> values)
    {
        double extreme = SquaredViolation(values, Output.ExtremeBarrier);
        double progressive = SquaredViolation(values, Output.ProgressiveBarrier);
        return (values[Responses[0]], extreme > 0 ? double.PositiveInfinity : progressive, extreme);
    }

    private static string Label(int variable) => $"x[{variable}]";

    // The clamp keeps a tiny violation from underflowing to feasibility, and a huge one from looking like a failure.
    private double SquaredViolation(ReadOnlySpan<double> values, Output kind)
    {
        double sum = 0;
        for (int j = 0; j < values.Length; j++)
            if (Outputs[j] == kind && values[j] > 0)
                sum = Math.Clamp(sum + values[j] * values[j], double.Epsilon, double.MaxValue);
        return sum;
    }

    private string? Objection(Point x)
    {
        if (ShapeObjection(x) is { } cause)
            return cause;
        foreach (var (i, v) in Variables.Index())
            if (!v.Allows(x[i]))
                return Invariant($"has {NameOf(i)} = {x[i]}, ")
                    + (
                        v.IsFixed ? Invariant($"which is fixed at {v.Lower}")
                        : x[i] < v.Lower || x[i] > v.Upper ? Invariant($"outside its bounds [{v.Lower}, {v.Upper}]")
                        : Invariant($"which is not a multiple of {v.Granularity}")
                    );
        return null;
    }
}
