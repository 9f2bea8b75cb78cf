namespace SurrogateMads;

/// <summary>Turns real directions into whole numbers of mesh steps that reach the edge of the frame.</summary>
internal static class FrameDirections
{
    /// <summary>How many mesh steps fit in each free variable's frame.</summary>
    public static double[] StepsInFrame(StepContext context) =>
        [.. context.Problem.Free.Select(i => Math.Round(context.Mesh.FrameSize[i] / context.Mesh.Size[i]))];

    /// <summary>A direction in frame units, stretched to the frame and rounded to steps.</summary>
    public static double[] Rounded(double[] direction, double[] steps)
    {
        double longest = direction.MaxNorm();
        return Vec.Of(steps.Length, k => Math.Round(direction[k] / longest * steps[k]));
    }

    /// <summary>The direction, in frame units, of these numbers of steps in the free variables.</summary>
    public static Point Direction(StepContext context, double[] counts) =>
        Point.Of(InFrames(counts, StepsInFrame(context)).Scattered(context.Problem.Free, context.Problem.Dimension));

    /// <summary>The columns of the Householder matrix I - 2vvᵀ for a random unit v: an orthonormal basis.</summary>
    public static double[][] Householder(int dimension, RandomSource random)
    {
        double[] v = random.Direction(dimension);
        return Vec.Rows(dimension, k => Vec.Unit(dimension, k).Plus(v, -2 * v[k]));
    }

    /// <summary>The vectors in frame units, factored; null if rounding has made them dependent.</summary>
    public static Orthogonalization? Span(IEnumerable<double[]> counts, double[] steps) =>
        Orthogonalization.Of(counts.Select(c => InFrames(c, steps)), 1e-6);

    public static double[] InFrames(double[] counts, double[] steps) => Vec.Of(steps.Length, k => counts[k] / steps[k]);

    /// <summary>
    /// A random orthogonal basis on the mesh. Where rounding keeps ruining one, the coordinate basis.
    /// </summary>
    public static double[][] OrthogonalBasis(double[] steps, RandomSource random)
    {
        for (int attempt = 0; attempt < 5; attempt++)
        {
            double[][] basis = Array.ConvertAll(Householder(steps.Length, random), d => Rounded(d, steps));
            if (Span(basis, steps) is not null)
                return basis;
        }

        return CoordinateBasis(steps);
    }

    public static double[][] CoordinateBasis(double[] steps) =>
        Vec.Rows(steps.Length, k => Vec.Unit(steps.Length, k, steps[k]));

    /// <summary>A basis and its opposites: a maximal positive basis.</summary>
    public static IReadOnlyList<Point> WithOpposites(StepContext context, double[][] basis) =>
        [.. basis.Concat(basis.Select(d => d.Times(-1))).Select(d => Direction(context, d))];
}
