namespace SurrogateMads;

/// <summary>
/// A positive definite Hessian H, held as conjugate directions zₖ with H⁻¹ = Σ zₖ zₖᵀ. The step Σ uₖ zₖ has curvature
/// |u|², so Newton's method needs no factorisation, and a BFGS update costs O(n²). Immutable.
/// </summary>
internal sealed class Metric(double[][] directions)
{
    public double[][] Directions => directions;

    /// <summary>The Hessian whose unit steps are these lengths along the axes.</summary>
    public static Metric Diagonal(double[] lengths) =>
        new(Vec.Rows(lengths.Length, k => Vec.Unit(lengths.Length, k, lengths[k])));

    /// <summary>The step with these conjugate coordinates.</summary>
    public double[] Step(double[] u) => directions.Combine(u);

    /// <summary>A gradient's slopes along the directions.</summary>
    public double[] Slopes(double[] gradient) => directions.Apply(gradient);

    /// <summary>The Hessian multiplied by a factor.</summary>
    public Metric Times(double factor) => new(Array.ConvertAll(directions, z => z.Times(1 / Math.Sqrt(factor))));

    /// <summary>
    /// The BFGS update in product form (Brodlie, Gourlay and Greenstadt, 1973), after the step with coordinates
    /// <paramref name="u"/> changed the slopes by <paramref name="change"/>. Powell's damping keeps at least the
    /// share <paramref name="damping"/> of the curvature along the step.
    /// </summary>
    public Metric Updated(double[] u, double[] change, double damping = 0.2)
    {
        double before = u.Dot(u), after = u.Dot(change);
        if (after < damping * before)
        {
            double share = (1 - damping) * before / (before - after);
            (change, after) = (change.Times(share).Plus(u, 1 - share), damping * before);
        }

        double[] step = Step(u), weights = u.Times(1 / (Math.Sqrt(after) * Math.Sqrt(before))).Plus(change, -1 / after);
        return weights.IsFinite() ? new(Vec.Rows(u.Length, k => directions[k].Plus(step, weights[k]))) : this;
    }
}
