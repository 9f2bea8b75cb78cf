using System.Globalization;
using static SurrogateMads.Running.TextDecoder;

namespace SurrogateMads.Running;

/// <summary>A placeholder, and the file and line where it stands.</summary>
internal sealed record PlacedPlaceholder(Placeholder Placeholder, string File, int? Line)
{
    public Diagnostic Say(string message) => new(File, Line, $"{Quote(Placeholder.Text)} {message}");
}

/// <summary>
/// Limits variables to the values that their formats can write, so that distinct points give distinct decks, and a
/// point is what was simulated.
/// </summary>
/// <remarks>Where a variable is written several times the finest format counts: the others may be in a title.</remarks>
internal sealed class Rounding
{
    /// <summary>With so many digits, only a run that has converged could repeat a deck.</summary>
    private const int AmpleDigits = 7;

    /// <summary>A double has no more.</summary>
    private const int ExactDigits = 16;

    private readonly Quantities quantities;
    private readonly ImmutableArray<Variable> given;
    private readonly List<Diagnostic> warnings = [];

    /// <exception cref="InputFileException">A format leaves a variable no choice of values.</exception>
    public Rounding(ImmutableArray<Variable> variables, Quantities quantities, IEnumerable<PlacedPlaceholder> all)
    {
        (given, this.quantities) = (variables, quantities);
        var uses = all.SelectMany(use => use.Placeholder.Formula?.Variables ?? [], (use, i) => (use, i))
            .ToLookup(pair => pair.i, pair => pair.use);
        Variables = [.. variables.Select((variable, i) => variable.IsCategorical ? variable : Limited(i, [.. uses[i]]))];
    }

    public ImmutableArray<Variable> Variables { get; }

    /// <summary>For the formats whose rounding no limit on one variable can avoid.</summary>
    public IEnumerable<Diagnostic> Warnings => warnings.Distinct();

    private static double WithDigits(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static bool IsWhole(double ratio) => ratio > 0.5 && Math.Abs(ratio - Math.Round(ratio)) <= 1e-9 * ratio;

    /// <summary>The gap between its largest values, when they have so many significant digits.</summary>
    private static double Gap(Variable variable, int digits)
    {
        double size = variable.IsBounded ? Math.Max(Math.Abs(variable.Lower), Math.Abs(variable.Upper)) : 1;
        return WithDigits(Math.Pow(10, Math.Ceiling(Math.Log10(size)) - digits), 1);
    }

    /// <summary>The same variable with other values.</summary>
    private static Variable Like(Variable model, Variable values)
    {
        values = values with { Scale = model.Scale, InitialFrameSize = model.InitialFrameSize };
        return model.Condition is { } condition ? values.When(condition.Variable, condition.Labels) : values;
    }

    private static Variable OnGrid(Variable variable, double step)
    {
        double own = variable.Granularity;
        if (IsWhole(own / step) || (variable.IsBounded && Gap(variable, ExactDigits - 1) > step))
            return variable;
        return own == 0 || IsWhole(step / own)
            ? Like(variable, Variable.Granular(step, variable.Lower, variable.Upper, variable.Name))
            : throw new ArgumentException($"Its own step, {Numbers.Format(own)}, does not fit that.");
    }

    private Variable Limited(int i, PlacedPlaceholder[] uses)
    {
        Variable variable = given[i];
        if (uses is [] || uses.Any(use => use.Placeholder.Format is { Precision: null } or { Digits: >= ExactDigits }))
            return variable;
        if (variable.IsFixed || !variable.Values.IsEmpty)
            return Listed(i, uses);

        Grain? finest = uses.Select(use => GrainOf(i, use))
            .OfType<Grain>()
            .MinBy(grain => grain.Step ?? Gap(variable, grain.Digits!.Value));
        if (finest is null)
        {
            warnings.Add(uses[0].Say("rounds its formula, so that nearby points may get the same deck. Give more digits."));
            return variable;
        }

        string limit = finest.Step is { } step
            ? $"multiples of {Numbers.Format(step)}"
            : $"{finest.Digits} significant digits";
        try
        {
            return Within(variable, finest) is { IsFixed: false } limited
                ? limited
                : throw new ArgumentException("Its bounds then allow one value.");
        }
        catch (ArgumentException error)
        {
            throw new InputFileException(
                finest.Use.Say($"rounds {quantities.VariableNames[i]} to {limit}. {error.Message} Give more digits.")
            );
        }

        static Variable Within(Variable variable, Grain grain) =>
            grain switch
            {
                { Step: { } step } => OnGrid(variable, step),
                _ when variable.Granularity > 0 => OnGrid(variable, Gap(variable, grain.Digits!.Value)),
                _ => variable with { Digits = Math.Min(grain.Digits!.Value, variable.Digits ?? int.MaxValue) },
            };
    }

    /// <summary>The user has chosen these values, so a format that would change one is an error.</summary>
    private Variable Listed(int i, PlacedPlaceholder[] uses)
    {
        Variable variable = given[i];
        PlacedPlaceholder[] own = [.. uses.Where(use => use.Placeholder.Formula!.Variables.Count == 1)];
        if (own.Length < uses.Length)
            return variable;
        Dictionary<string, double> seen = [];
        foreach (double value in variable.IsFixed ? [variable.Lower] : variable.Values)
        {
            double[] values = ValuesWith(i, value);
            string[] texts = [.. own.Select(use => use.Placeholder.At(values).Trim())];
            bool isChanged = own.Zip(texts).All(written => Changes(written.First.Placeholder, written.Second, value));
            if (isChanged || !seen.TryAdd(string.Join(' ', texts), value))
                throw new InputFileException(
                    own[0].Say(
                        $"writes {texts[0]} for {quantities.VariableNames[i]} = {Numbers.Format(value)}"
                            + (isChanged ? "" : ", and for another of its values")
                            + ". Give more digits."
                    )
                );
        }

        return variable;

        bool Changes(Placeholder placeholder, string text, double value) =>
            placeholder.Formula!.Text == quantities.VariableNames[i]
            && placeholder.Format.Digits is not >= AmpleDigits
            && Numbers.Parse(text) != value;
    }

    /// <summary>What a format can tell apart of a variable; null if its formula hides that.</summary>
    private Grain? GrainOf(int i, PlacedPlaceholder use)
    {
        var (format, formula) = (use.Placeholder.Format, use.Placeholder.Formula!);
        var line = formula.Variables.Count == 1 ? Line(i, formula) : null;
        if (format.Digits is not { } digits)
        {
            double unit = format.Style == 'd' ? 1 : Math.Pow(10, -format.Precision!.Value);
            return line is var (slope, _) ? new(use, WithDigits(unit / Math.Abs(slope), 12), null) : null;
        }

        // One digit fewer keeps values apart under any factor, and a power of ten costs none.
        return line switch
        {
            (var slope, true) when double.IsInteger(Math.Round(Math.Log10(Math.Abs(slope)), 9)) => new(use, null, digits),
            (_, true) when digits > 1 => new(use, null, digits - 1),
            _ => digits >= AmpleDigits ? new(use, null, digits - 1) : null,
        };
    }

    /// <summary>The line that a formula of one variable follows, as in a change of units; null if it is none.</summary>
    private (double Slope, bool IsProportional)? Line(int i, Formula formula)
    {
        var (low, high) = given[i].IsBounded ? (given[i].Lower, given[i].Upper) : (-7, 11);
        double first = At(low),
            rise = At(high) - first,
            slope = WithDigits(rise / (high - low), 11);
        bool isStraight = Array.TrueForAll(
            [0.07, 0.31, 0.53, 0.89],
            share => Math.Abs(At(low + share * (high - low)) - first - share * rise) <= 1e-9 * Math.Abs(rise)
        );
        return isStraight && double.IsNormal(slope) ? (slope, At(0) == 0) : null;

        double At(double value) => formula.At(ValuesWith(i, value));
    }

    private double[] ValuesWith(int i, double value) =>
        quantities.At([.. given.Select((_, k) => k == i ? value : 0)]);

    /// <summary>Either a step, or a count of significant digits.</summary>
    private sealed record Grain(PlacedPlaceholder Use, double? Step, int? Digits);
}
