namespace SurrogateMads;

/// <summary>
/// A ball in a survey's coordinates, cut by the bounds, in which criteria are minimised. Its unit is the radius.
/// </summary>
internal sealed class Region
{
    private readonly Survey survey;
    private readonly double radius;

    /// <summary>For each variable, how a place moves it in the chart.</summary>
    private readonly double[][] moves;

    /// <summary>The bounds that the ball reaches, each as normal·w ≤ limit.</summary>
    private readonly List<(double[] Normal, double Limit)> walls = [];

    private (double[] W, SlopedPrediction? At) last = ([], null);

    public Region(Survey survey, double radius)
    {
        (this.survey, this.radius) = (survey, radius);
        moves = Vec.Rows(Dimension, i => survey.Metric.Directions.Column(i).Times(radius));
        for (int i = 0; i < Dimension; i++)
            walls.AddRange(Walls(i, survey.Chart.Lower[i], survey.Chart.Upper[i]));
    }

    public int Dimension => survey.Chart.Dimension;

    public SlopedPrediction At(double[] w) => (last = last.W == w ? last : (w, survey.At(w.Times(radius)))).At!;

    public double[] PlaceOf(Point x) => survey.Coordinates(x).Times(1 / radius);

    /// <summary>The point of the problem. One within the solver's tolerance of a bound lands on it.</summary>
    public Point ToPoint(double[] w)
    {
        (LocalChart chart, double[] u) = (survey.Chart, moves.Apply(w));
        for (int i = 0; i < u.Length; i++)
        {
            double tolerance = 1e-8 * Math.Abs(u[i]) + 1e-11 * moves[i].Norm();
            if (u[i] < chart.Lower[i] + tolerance || u[i] > chart.Upper[i] - tolerance)
                u[i] = u[i] < chart.Lower[i] + tolerance ? chart.Lower[i] : chart.Upper[i];
        }

        return chart.Problem.Nearest(chart.ToPoint(u));
    }

    /// <summary>How far each response can move when a point is rounded by these steps of the chart.</summary>
    public double[] Rounding(double[] w, double[] steps)
    {
        SlopedPrediction at = At(w);
        return Vec.Of(at.Mean.Length, j =>
            survey.HasGradients ? Array.ConvertAll(survey.Metric.Gradient(at.MeanGradient(j)), Math.Abs).Dot(steps) : 0
        );
    }

    public (double Violation, double Objective) Merit(Criterion criterion, double[] w) =>
        CheapMinimizer.Merit(criterion.Values(At(w), w));

    /// <summary>
    /// The best of so many random places, at all distances from the centre down to a share of the radius.
    /// </summary>
    public double[] BestSample(Criterion criterion, int count, double nearest, RandomSource random) =>
        Vec.Rows(count, _ => PlaceOf(ToPoint(random.Direction(Dimension).Times(Math.Pow(nearest, random.Uniform())))))
            .MinBy(w => Merit(criterion, w))!;

    /// <summary>A local minimiser. Granular variables are then rounded, and the others make up for it.</summary>
    public double[] Solve(Criterion criterion, double[] start, int iterations, RandomSource random)
    {
        double[] w = Solve(criterion, start, iterations, walls, random);
        int[] granular = [.. Enumerable.Range(0, Dimension).Where(i => survey.Chart.Variable(i).Granularity > 0)];
        if (granular is [] || !w.IsFinite())
            return w;
        Point rounded = ToPoint(w);
        double[] u = survey.Chart.ToCoordinates(rounded);
        if (granular.Length == Dimension)
            return PlaceOf(rounded);
        var held = granular.SelectMany(i =>
            Walls(i, u[i] - 1e-9 * moves[i].Norm(), u[i] + 1e-9 * moves[i].Norm(), always: true)
        );
        return Solve(criterion, PlaceOf(rounded), iterations, [.. walls, .. held], random);
    }

    private double[] Solve(
        Criterion criterion,
        double[] start,
        int iterations,
        List<(double[] Normal, double Limit)> limits,
        RandomSource random
    )
    {
        // Rounding may have left the ball, which then grows to hold the start.
        double size = Math.Max(1, start.Norm());
        (double[] lower, double[] upper) = (Vec.Filled(Dimension, -size), Vec.Filled(Dimension, size));
        double[] w = survey.HasGradients
            ? Sqp.Minimize(Values, Gradients, start, lower, upper, iterations, firstStep: 0.3, tolerance: 1e-8)
            : WithoutGradients();
        w = w.Times(1 / Math.Max(1, w.Norm() / (1.1 * size)));

        // SQP comes to a curved constraint from outside, and a few steps of Newton's method take it the rest of the
        // way.
        for (int step = 0; survey.HasGradients && step < 3 && w.IsFinite() && Merit(criterion, w).Violation > 0; step++)
        {
            (double[] values, double[][] gradients) = (Values(w), Gradients(w));
            (values[^(limits.Count + 1)], gradients[0]) = (-1, new double[Dimension]);
            if (
                SqpStep.Solve(
                    Metric.Diagonal(Vec.Filled(Dimension, 1)),
                    values,
                    gradients,
                    Vec.Filled(Dimension, -0.1),
                    Vec.Filled(Dimension, 0.1)
                )
                is not { Reach: 1 } mending
            )
                break;
            w = w.Plus(mending.Coordinates);
        }

        return w;

        // A model is most often right near the start. But one that is flat there, as a tree may be, shows no way.
        double[] WithoutGradients() =>
            CheapMinimizer.Refine(Values, lower, upper, start, iterations) is var near && near.Distance(start) > 1e-9
                ? near
                : CheapMinimizer.Minimize(Values, lower, upper, start, random);

        double[] Values(double[] w) =>
            [
                .. criterion.Values(At(w), w),
                (w.Dot(w) - size * size) / 2,
                .. limits.Select(wall => wall.Normal.Dot(w) - wall.Limit),
            ];

        double[][] Gradients(double[] w) =>
            [.. criterion.Gradients(At(w), w, radius), w, .. limits.Select(wall => wall.Normal)];
    }

    private IEnumerable<(double[] Normal, double Limit)> Walls(int i, double lower, double upper, bool always = false)
    {
        double reach = moves[i].Norm();
        if (always || upper < 1.2 * reach)
            yield return (moves[i].Times(1 / reach), upper / reach);
        if (always || -lower < 1.2 * reach)
            yield return (moves[i].Times(-1 / reach), -lower / reach);
    }
}
