namespace SurrogateMads;

/// <summary>
/// Coordinates for every free variable, so that one model spans all categories. An ordered variable has one axis, in
/// first frames, and each level of a categorical one has an axis of its own. A model's metric is a linear map of these,
/// so it places the levels in a latent space and learns which are alike (Zhang, Tao, Chen and Apley, 2020).
/// </summary>
internal sealed class Embedding
{
    /// <summary>The length of a level's axis in first frames: another level is as far as a third of a range.</summary>
    private const double Apart = 2.5;

    private readonly LocalChart chart;

    /// <summary>The first axis of each free variable, and then their count.</summary>
    private readonly int[] firsts;

    public Embedding(Problem problem, Point origin, Point frame)
    {
        chart = new(problem, origin, frame);
        firsts = new int[chart.Dimension + 1];
        for (int k = 0; k < chart.Dimension; k++)
            firsts[k + 1] = firsts[k] + Width(chart.Variable(k));
    }

    public int Dimension => firsts[^1];

    public static long DimensionOf(Problem problem) => problem.Free.Sum(i => (long)Width(problem.Variables[i]));

    public double[] Of(Point x)
    {
        (double[] u, double[] own) = (new double[Dimension], chart.ToCoordinates(x));
        foreach (var (k, i) in chart.Problem.Free.Index())
            if (!chart.Variable(k).IsCategorical)
                u[firsts[k]] = own[k];
            else if (x[i] != chart.Origin[i])
                (u[firsts[k] + Level(k, x[i])], u[firsts[k] + Level(k, chart.Origin[i])]) = (Apart, -Apart);
        return u;
    }

    /// <summary>A point with its ordered variables moved by a step in these coordinates.</summary>
    public Point Moved(Point x, double[] step)
    {
        double[] own = chart.ToCoordinates(x);
        Point moved = chart.ToPoint(Vec.Of(own.Length, k => own[k] + step[firsts[k]]));
        return [.. moved.Select((value, i) => chart.Problem.Variables[i].IsCategorical ? x[i] : value)];
    }

    /// <summary>A point with its ordered variables, and the origin's categories.</summary>
    public double[] Ordered(Point x) =>
        Of([.. x.Select((value, i) => chart.Problem.Variables[i].IsCategorical ? chart.Origin[i] : value)]);

    private static int Width(Variable variable) => variable.IsCategorical ? (int)variable.Upper + 1 : 1;

    private int Level(int axis, double value) => (int)chart.Variable(axis).Nearest(value);
}
