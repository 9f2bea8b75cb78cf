using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using static System.FormattableString;

namespace SurrogateMads;

/// <summary>One input of a blackbox, with the values that it may take.</summary>
/// <remarks>Immutable, checked at construction, and compared by value.</remarks>
public sealed record Variable
{
    private Variable(double lower, double upper, double granularity, string? name)
    {
        string subject = name is null ? "A variable" : $"Variable '{name}'";
        if (!(lower <= upper) || double.IsPositiveInfinity(lower) || double.IsNegativeInfinity(upper))
            throw new ArgumentException(Invariant($"{subject} has no value from {lower} up to {upper}."));

        (Name, Granularity) = (name, granularity);
        (Lower, Upper) = granularity > 0 ? (MultipleWithin(lower, +1), MultipleWithin(upper, -1)) : (lower, upper);
        if (Lower > Upper)
            throw new ArgumentException(
                Invariant($"{subject} has no multiple of {granularity} from {lower} up to {upper}.")
            );
    }

    /// <summary>What messages call it, or null for its position.</summary>
    public string? Name { get; }

    /// <summary>The least allowed value, or minus infinity.</summary>
    public double Lower { get; }

    /// <summary>The greatest allowed value, or infinity.</summary>
    public double Upper { get; }

    /// <summary>
    /// Every value is a whole multiple of this; 0 for a real variable. For a set of values, their least gap.
    /// </summary>
    public double Granularity { get; private init; }

    /// <summary>
    /// The first frame size, a typical change of this variable; null to derive it from bounds and start.
    /// </summary>
    /// <exception cref="ArgumentException">It is not positive and finite.</exception>
    public double? InitialFrameSize
    {
        get;
        init =>
            field = value is null or (> 0 and < double.PositiveInfinity)
                ? value
                : throw new ArgumentException(
                    Invariant($"An initial frame size must be positive and finite, not {value}.")
                );
    }

    /// <summary>The allowed values of a variable from <see cref="OneOf"/>, in rising order; otherwise none.</summary>
    public ImmutableArray<double> Values => [.. Choices ?? []];

    /// <summary>Whether its values are the numbers of unordered categories.</summary>
    public bool IsCategorical { get; private init; }

    /// <summary>Whether only one value is allowed.</summary>
    public bool IsFixed => Lower == Upper;

    /// <summary>Whether both bounds are finite. A range too wide for a double counts as unbounded.</summary>
    public bool IsBounded => double.IsFinite(Upper - Lower);

    private Point? Choices { get; init; }

    /// <summary>A real variable. Either bound may be left out.</summary>
    /// <exception cref="ArgumentException">The bounds allow no value.</exception>
    public static Variable Real(
        double lower = double.NegativeInfinity,
        double upper = double.PositiveInfinity,
        string? name = null
    ) => new(lower, upper, 0, name);

    /// <summary>An integer variable. Its bounds move inwards to the nearest integers.</summary>
    /// <exception cref="ArgumentException">The bounds allow no value.</exception>
    [SuppressMessage("Naming", "CA1720", Justification = "The field calls these integer variables.")]
    public static Variable Integer(
        double lower = double.NegativeInfinity,
        double upper = double.PositiveInfinity,
        string? name = null
    ) => new(lower, upper, 1, name);

    /// <summary>
    /// A whole multiple of <paramref name="granularity"/>. Its bounds move inwards to such multiples.
    /// </summary>
    /// <exception cref="ArgumentException">The granularity is not positive, or the bounds allow no value.</exception>
    public static Variable Granular(
        double granularity,
        double lower = double.NegativeInfinity,
        double upper = double.PositiveInfinity,
        string? name = null
    ) =>
        granularity is > 0 and < double.PositiveInfinity
            ? new(lower, upper, granularity, name)
            : throw new ArgumentException(Invariant($"A granularity must be positive and finite, not {granularity}."));

    /// <summary>
    /// One of these numbers, such as the sizes in a catalogue. Their order and their distances count.
    /// </summary>
    /// <exception cref="ArgumentException">There is none, or one is not finite.</exception>
    public static Variable OneOf(IEnumerable<double> values, string? name = null)
    {
        double[] sorted = [.. values.Distinct().Order()];
        return sorted.Length > 0 && sorted.IsFinite()
            ? new(sorted[0], sorted[^1], 0, name)
            {
                Choices = Point.Own(sorted),
                Granularity = sorted.Zip(sorted.Skip(1), (a, b) => b - a).DefaultIfEmpty().Min(),
            }
            : throw new ArgumentException(
                $"{(name is null ? "A variable" : $"Variable '{name}'")} needs finite values, not {Point.Own(sorted)}."
            );
    }

    /// <summary>One of this many unordered categories. The blackbox receives its number, from 0.</summary>
    /// <exception cref="ArgumentException">The count is not positive.</exception>
    public static Variable Categorical(int count, string? name = null) =>
        new(0, count - 1.0, 1, name) { IsCategorical = true };

    /// <summary>A constant that the blackbox still receives.</summary>
    /// <exception cref="ArgumentException">The value is not finite.</exception>
    public static Variable Fixed(double value, string? name = null) => new(value, value, 0, name);

    /// <summary>The allowed value nearest to <paramref name="value"/>.</summary>
    public double Nearest(double value) =>
        Choices is not null
            ? Choices.MinBy(choice => Math.Abs(choice - Math.Clamp(value, Lower, Upper)))
            : Math.Clamp(Granularity > 0 ? Multiple(Math.Round(value / Granularity)) : value, Lower, Upper) + 0.0;

    /// <summary>Whether the value is finite, within the bounds and, to rounding, on the granularity.</summary>
    public bool Allows(double value) =>
        double.IsFinite(value) && (Granularity > 0 ? IsNear(value, Nearest(value)) : value >= Lower && value <= Upper);

    /// <summary>The same kind of variable within other bounds.</summary>
    public Variable Between(double lower, double upper) =>
        Choices is null
            ? new(lower, upper, Granularity, Name)
            : OneOf(Choices.Where(c => c >= lower && c <= upper), Name);

    /// <summary>
    /// The allowed value nearest to a move's end. In a set, a move that would round to none takes the next value.
    /// </summary>
    internal double Towards(double from, double to) =>
        Choices is null || to == from || Nearest(to) != from
            ? Nearest(to)
            : Choices
                .Where(choice => (choice - from) * (to - from) > 0)
                .DefaultIfEmpty(from)
                .MinBy(choice => Math.Abs(choice - from));

    private bool IsNear(double value, double multiple) =>
        Math.Abs(value - multiple) <= 1e-9 * Granularity + 1e-14 * Math.Abs(value);

    private double MultipleWithin(double bound, int inwards)
    {
        double count = Math.Round(bound / Granularity),
            nearest = Multiple(count);
        bool isInside = !double.IsFinite(bound) || IsNear(bound, nearest) || (nearest - bound) * inwards > 0;
        return isInside ? nearest : Multiple(count + inwards);
    }

    // Three steps of 0.1 must give 0.3, not 0.30000000000000004: the blackbox and the cache see every digit.
    private double Multiple(double count)
    {
        double product = count * Granularity;
        return double.IsInteger(Granularity) || !(Math.Abs(count) < 1e12)
            ? product
            : double.Parse(product.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }
}
