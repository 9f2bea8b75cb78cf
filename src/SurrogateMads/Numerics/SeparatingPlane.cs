namespace SurrogateMads.Toolkit;

/// <summary>
/// The plane of widest margin between two sets of points: a hard-margin linear support vector machine.
/// </summary>
/// <param name="Normal">With the offset, gives at most -1 on the inner set and at least 1 on the outer.</param>
/// <param name="Offset">The value at the origin.</param>
public sealed record SeparatingPlane(double[] Normal, double Offset)
{
    /// <summary>Null if no plane separates them. The points should lie within a few units of the origin.</summary>
    public static SeparatingPlane? Between(double[][] inner, double[][] outer)
    {
        // The offset is an extra coordinate, made long so that it costs next to nothing in the norm.
        const double Lever = 10;
        double[][] rows =
        [
            .. inner.Select(double[] (x) => [.. x, Lever]),
            .. outer.Select(double[] (x) => [.. x.Times(-1), -Lever]),
        ];
        return QuadraticProgram.Solve(new double[rows[0].Length], rows, Vec.Filled(rows.Length, -1)) is var (w, _)
            ? new(w[..^1], Lever * w[^1])
            : null;
    }

    /// <summary>Its value at a point.</summary>
    public double At(double[] x) => Normal.Dot(x) + Offset;
}
