using static System.FormattableString;

namespace SurrogateMads;

/// <summary>
/// How the mesh and the frame start, and how they follow each iteration. Immutable, and compared by value.
/// </summary>
/// <remarks>
/// Variable i has the frame size Δᵢ = Δ⁰ᵢ 2^rᵢ and the mesh size δᵢ = Δ⁰ᵢ min(2^2rᵢ, 2^(max(rᵢ, 0) - F)), where F
/// is the <see cref="Fineness"/>. So a fine mesh waits for the frame's square. A failed iteration lowers every rᵢ, and
/// a success raises some.
/// </remarks>
public sealed record MeshRule
{
    /// <summary>The MADS rule: mesh and frame start equal, and the mesh shrinks as the square of the frame.</summary>
    public static MeshRule Adaptive { get; } = new();

    /// <summary>
    /// The pattern-search rule: mesh and frame are one size, which a failure halves and a success keeps.
    /// </summary>
    public static MeshRule Pattern { get; } = new() { Power = 1, Anisotropy = double.PositiveInfinity };

    /// <summary>The MADS rule on a mesh that starts so fine that projection spoils no step of a search.</summary>
    public static MeshRule Fine { get; } = new() { Fineness = 40, Anisotropy = 0.5 };

    /// <summary>How many halvings finer than the frame the mesh starts, from 0 to 44.</summary>
    /// <exception cref="ArgumentException">It is outside that range.</exception>
    public int Fineness
    {
        get;
        init =>
            field = value is >= 0 and <= 44
                ? value
                : throw new ArgumentException($"A mesh's fineness must be from 0 to 44, not {value}.");
    }

    /// <summary>
    /// A success doubles the frame of each variable that moved by more than this share of it. At 0, every frame
    /// doubles, and at infinity none does.
    /// </summary>
    /// <exception cref="ArgumentException">It is negative.</exception>
    public double Anisotropy
    {
        get;
        init =>
            field =
                value >= 0
                    ? value
                    : throw new ArgumentException(Invariant($"A mesh's anisotropy must be at least 0, not {value}."));
    } = 0.1;

    /// <summary>The mesh shrinks as this power of the frame.</summary>
    internal int Power { get; private init; } = 2;

    /// <summary>The mesh's level under a frame's. Fineness stops at the level that stands clear of rounding.</summary>
    internal int StepLevel(int level, int clear) =>
        Power == 1
            ? level - Fineness
            : Math.Min(level + Math.Min(level, 0), Math.Max(Math.Max(level, 0) - Fineness, clear));

    /// <summary>Its kind and its settings.</summary>
    public override string ToString() =>
        Invariant($"{(Power == 1 ? "pattern" : "adaptive")}, fineness {Fineness}, anisotropy {Anisotropy}");
}
