namespace SurrogateMads;

/// <summary>
/// The objective along one axis. When the other variables move, old values are kept with a shift: that is exact for a
/// separable function, and otherwise only a hint of where to look.
/// </summary>
/// <param name="Nodes">By position. An infeasible or failed one has an infinite value.</param>
internal sealed record AxisProfile(ImmutableList<(double At, double Value)> Nodes)
{
    private const int MostNodes = 100;

    public static AxisProfile Empty { get; } = new([]);

    /// <summary>
    /// The profile on the line through a trial at this place, which is taken to continue the best node.
    /// </summary>
    public AxisProfile Through(double at, double objective)
    {
        if (Nodes.Count is 0 or > MostNodes)
            return Empty.With(at, objective);

        var best = Nodes.MinBy(node => node.Value);
        double near = 0.05 * (Nodes[^1].At - Nodes[0].At);
        if (Math.Abs(best.At - at) > near)
            return Empty.With(at, objective);
        return new AxisProfile([
            .. Nodes.Where(node => node != best).Select(node => (node.At, node.Value - best.Value + objective)),
        ]).With(at, objective);
    }

    public AxisProfile With(double at, double value) =>
        new(Nodes.RemoveAll(node => node.At == at).Add((at, value)).Sort());

    /// <summary>Where to look next, and whether a parabola promises a gain there; null if there is no room.</summary>
    public (double At, bool IsPromising)? Next((double Lower, double Upper) range, RandomSource random)
    {
        double[] finite = [.. Nodes.Select(node => node.Value).Where(double.IsFinite).Order()];
        if (finite is [])
            return null;
        double best = finite[0],
            spread = finite[finite.Length / 2] - best,
            width = range.Upper - range.Lower;
        (double At, double Value)[] nodes =
        [
            .. Nodes.Select(node => (node.At, Math.Min(node.Value, finite[^1] + spread))),
        ];

        var vertices = Enumerable
            .Range(1, Math.Max(0, nodes.Length - 2))
            .Where(k => nodes[k].Value < nodes[k - 1].Value && nodes[k].Value < nodes[k + 1].Value)
            .Select(k => (Vertex: Vertex(nodes[k - 1], nodes[k], nodes[k + 1]), Node: nodes[k]))
            .Where(v => v.Vertex.Value < best - 0.01 * spread && Math.Abs(v.Vertex.At - v.Node.At) > 1e-3 * width)
            .ToArray();
        if (nodes.Length >= 5 && vertices.Length > 0)
            return (vertices.MinBy(v => v.Vertex.Value).Vertex.At, true);

        // STEP: the gap in which the flattest parabola through its ends would reach below the best value.
        double target = best - 0.5 * (spread > 0 ? spread : Math.Abs(best) + double.Epsilon);

        // Each end of the range is a mirror, so the outer gaps count double, less a discount for their doubtful use.
        (double At, double Value)[] ends =
        [
            (2 * range.Lower - nodes[0].At, nodes[0].Value),
            .. nodes,
            (2 * range.Upper - nodes[^1].At, nodes[^1].Value),
        ];
        var (left, right) = ends.Zip(ends.Skip(1))
            .MaxBy(gap =>
                (gap.Second.At - gap.First.At)
                * (gap.First.At < range.Lower || gap.Second.At > range.Upper ? 0.7 : 1)
                / (Math.Sqrt(gap.First.Value - target) + Math.Sqrt(gap.Second.Value - target))
            );
        double from = Math.Max(left.At, range.Lower),
            to = Math.Min(right.At, range.Upper);
        double share =
            (
                left.At < range.Lower ? 0.3
                : right.At > range.Upper ? 0.7
                : 0.5
            )
            + 0.2 * (random.Uniform() - 0.5);
        return to > from ? (from + share * (to - from), false) : null;
    }

    private static (double At, double Value) Vertex(
        (double At, double Value) a,
        (double At, double Value) b,
        (double At, double Value) c
    )
    {
        double left = (b.Value - a.Value) / (b.At - a.At),
            right = (c.Value - b.Value) / (c.At - b.At);
        double curvature = (right - left) / (c.At - a.At),
            slope = left + curvature * (b.At - a.At),
            move = -slope / (2 * curvature);
        return (b.At + move, b.Value + slope * move / 2);
    }
}
