using static SurrogateMads.Running.Numbers;

namespace SurrogateMads.Running;

/// <summary>Gathers the vector keywords, and combines them into the problem's variables.</summary>
internal sealed class VariableTable
{
    private const double Real = 0,
        Integer = 1,
        Binary = 2,
        Categorical = 3;

    private readonly VectorSetting types;
    private readonly Dictionary<int, (Entry Entry, double[] Values)> allowed = [];

    /// <summary>Those of the VARIABLE lines, which leave the vector keywords nothing to say; or null.</summary>
    private readonly Variable[]? declared;

    public VariableTable(Variable[] declared, Entry source)
        : this(declared.Length)
    {
        this.declared = declared;

        // A size may be a share of the range.
        foreach (var (i, variable) in declared.Index())
        {
            Lower.Set(i, variable.Lower, source);
            Upper.Set(i, variable.Upper, source);
        }
    }

    public VariableTable(int dimension)
    {
        Dimension = dimension;
        types = new(dimension, Type);
        (Lower, Upper, Fixed) = (new(dimension, Number), new(dimension, Number), new(dimension, Number));
        Granularity = new(dimension, (entry, _, word) => Magnitude(entry, word));
        (InitialFrame, InitialMesh) = (new(dimension, Size), new(dimension, Size));
        (MinFrame, MinMesh) = (new(dimension, Size), new(dimension, Size));
    }

    public int Dimension { get; }

    public string[]? Names { get; set; }

    public VectorSetting Lower { get; }

    public VectorSetting Upper { get; }

    public VectorSetting Fixed { get; }

    public VectorSetting Granularity { get; }

    public VectorSetting InitialFrame { get; }

    public VectorSetting InitialMesh { get; }

    public VectorSetting MinFrame { get; }

    public VectorSetting MinMesh { get; }

    public void Types(Entry entry) => types.Read(entry, VectorForms.Words(entry));

    public void Allow(Entry entry)
    {
        if (VectorForms.Words(entry).Where(word => word is not ("(" or ")")).ToArray() is not [var index, _, ..] words)
            throw entry.Error("It takes a variable's index, then its values.");
        int i = (int)entry.Whole(index, 0, Dimension - 1);
        if (!allowed.TryAdd(i, (entry, [.. words.Skip(1).Select(entry.Real)])))
            throw entry.Error($"The values of x[{i}] are already set on line {allowed[i].Entry.Line}.");
    }

    public void Fix(Draft draft, Entry entry)
    {
        IEnumerable<int>? indices = entry.Values is [_] ? VectorForms.Indices(entry, entry.Phrase, Dimension) : null;
        if (indices is null)
            Fixed.Read(draft, entry);
        foreach (int i in indices ?? [])
            if ((draft.Starts.First(i) ?? draft.Earlier.Best(draft)?[i]) is { } value)
                Fixed.Set(i, value, entry);
            else if (draft.Reporting.CacheFile is { } cache && !File.Exists(cache))
                draft.Obstruct(entry, $"The values come from {cache}, which an earlier run must write first.");
            else
                throw entry.Error($"No X0 gives the value of x[{i}], and no earlier evaluation does.");
    }

    public Variable[] ToVariables() => declared ?? [.. Enumerable.Range(0, Dimension).Select(ToVariable)];

    private Variable ToVariable(int i)
    {
        string name = Names?[i] ?? $"x[{i}]";
        var (lower, upper) = Bounds(i);
        double step = Step(i);
        Variable variable = Variable.Real();
        Blame(
            () => variable = step > 0 ? Variable.Granular(step, lower, upper, name) : Variable.Real(lower, upper, name),
            Upper,
            Lower
        );
        if (allowed.TryGetValue(i, out var set))
            set.Entry.Blame(() =>
                variable =
                    types[i] != Categorical && set.Values.All(variable.Allows)
                        ? Variable.OneOf(set.Values, name)
                        : throw set.Entry.Error($"The bounds or the type of {name} do not allow these values.")
            );
        else if (types[i] == Categorical)
            variable =
                Lower[i] is null or 0 && upper is >= 0 and < Limits.Points && double.IsInteger(upper)
                    ? Variable.Categorical((int)upper + 1, name)
                    : throw types
                        .SourceOf(i)!
                        .Error(
                            $"The categories of {name} run from 0 to its UPPER_BOUND, "
                                + $"a whole number below {Limits.Points}."
                        );
        if (Fixed[i] is { } value)
            return variable.Allows(value)
                ? Variable.Fixed(value, name)
                : throw Fixed.SourceOf(i)!.Error($"The bounds or the type of {name} do not allow {Format(value)}.");
        if (!variable.IsFixed)
            Blame(
                () =>
                    variable = variable with
                    {
                        InitialFrameSize = InitialFrame[i] ?? InitialMesh[i] * Math.Sqrt(Dimension),
                    },
                InitialFrame,
                InitialMesh
            );
        return variable;

        void Blame(Action action, VectorSetting suspect, VectorSetting otherwise)
        {
            if ((suspect.SourceOf(i) ?? otherwise.SourceOf(i)) is { } source)
                source.Blame(action);
            else
                action();
        }
    }

    private (double Lower, double Upper) Bounds(int i) =>
        types[i] == Binary && !(Lower[i] is 0 or 1 && Lower[i] == Upper[i])
            ? (0, 1)
            : (Lower[i] ?? double.NegativeInfinity, Upper[i] ?? double.PositiveInfinity);

    private double Step(int i) =>
        (types[i] ?? Real, Granularity[i] ?? 0) switch
        {
            (Real, var step) => step,
            (Binary or Categorical, _) or (_, <= 1) => 1,
            (_, var step) when double.IsInteger(step) => step,
            (_, var step) => throw Granularity.SourceOf(i)!.Error($"x[{i}] is an integer, and {Format(step)} is not."),
        };

    /// <summary>A size, or with r in front a share of the variable's range.</summary>
    private double Size(Entry entry, int i, string word)
    {
        if (word is not ['r' or 'R', .. var share])
            return Magnitude(entry, word);
        var (lower, upper) = Bounds(i);
        return double.IsFinite(upper - lower)
            ? Magnitude(entry, share) * Math.Abs(upper - lower)
            : throw entry.Error($"{TextDecoder.Quote(word)} is a share of the range, and x[{i}] lacks a bound.");
    }

    private static double Magnitude(Entry entry, string word) =>
        entry.Real(word) is var value and >= 0 and < double.PositiveInfinity
            ? value
            : throw entry.Error($"{TextDecoder.Quote(word)} must be finite and not negative.");

    private static double Number(Entry entry, int i, string word) => entry.Real(word);

    private static double Type(Entry entry, int i, string word) =>
        word.ToUpperInvariant() switch
        {
            "R" or "REAL" => Real,
            "I" or "INT" or "INTEGER" => Integer,
            "B" or "BIN" or "BINARY" => Binary,
            "C" or "CAT" => Categorical,
            _ => throw entry.Error($"{TextDecoder.Quote(word)} is not an input type. Use R, I, B or C."),
        };
}
