namespace SurrogateMads;

/// <summary>
/// What a subproblem minimises, and then what must be at most 0, each with its gradient by the radii.
/// </summary>
internal abstract record Criterion
{
    /// <summary>How many deviations a point stays inside each constraint. Less than 0 is optimism.</summary>
    public double Caution { get; init; }

    /// <summary>What is added to each modelled constraint, by the response's position; null for nothing.</summary>
    public double[]? Shifts { get; init; }

    /// <summary>
    /// How many of the first responses <see cref="Own"/> accounts for. The others are plain constraints.
    /// </summary>
    protected virtual int Covered => 1;

    public double[] Values(SlopedPrediction at, double[] w) =>
        [
            .. Own(at, w),
            .. Vec.Of(at.Mean.Length - Covered, k =>
                at.Mean[Covered + k]
                + (Caution == 0 ? 0 : Caution * at.Deviation(Covered + k))
                + (Shifts?[Covered + k] ?? 0)
            ),
        ];

    public double[][] Gradients(SlopedPrediction at, double[] w, double radius) =>
        [
            .. OwnGradients(at, w, radius),
            .. Vec.Rows(at.Mean.Length - Covered, k =>
                (
                    Caution == 0
                        ? at.MeanGradient(Covered + k)
                        : at.MeanGradient(Covered + k).Plus(at.DeviationGradient(Covered + k), Caution)
                ).Times(radius)
            ),
        ];

    protected abstract double[] Own(SlopedPrediction at, double[] w);

    protected abstract double[][] OwnGradients(SlopedPrediction at, double[] w, double radius);
}

/// <summary>The predicted objective.</summary>
internal sealed record MeanCriterion : Criterion
{
    protected override double[] Own(SlopedPrediction at, double[] w) => [at.Mean[0]];

    protected override double[][] OwnGradients(SlopedPrediction at, double[] w, double radius) =>
        [at.MeanGradient(0).Times(radius)];
}

/// <summary>The squared distance from a place, so that only the constraints move the point.</summary>
internal sealed record NearnessCriterion(double[] Place) : Criterion
{
    protected override double[] Own(SlopedPrediction at, double[] w) => [Math.Pow(w.Distance(Place), 2)];

    protected override double[][] OwnGradients(SlopedPrediction at, double[] w, double radius) =>
        [w.Minus(Place).Times(2)];
}

/// <summary>
/// A formulation on the first so many responses, with the objective to improve on at 0, and the deviations inflated.
/// </summary>
internal sealed record FormulatedCriterion(Formulation Formulation, int Responses, double Best, double Boldness)
    : Criterion
{
    protected override int Covered => Responses;

    protected override double[] Own(SlopedPrediction at, double[] w) => Of(Beliefs(at));

    // A formulation costs far less than a model, so the chain rule takes its own slopes from differences.
    protected override double[][] OwnGradients(SlopedPrediction at, double[] w, double radius)
    {
        double[] beliefs = Beliefs(at),
            values = Of(beliefs);
        double[][] inner = Vec.Rows(beliefs.Length, k =>
                k < Responses ? at.MeanGradient(k) : at.DeviationGradient(k - Responses)
            ),
            outer = Vec.Rows(beliefs.Length, k =>
            {
                double step = 1e-6 * beliefs[Responses + k % Responses] + 1e-12 * Math.Abs(beliefs[k]);
                return Of(beliefs.Plus(Vec.Unit(beliefs.Length, k, step))).Minus(values).Times(radius / step);
            });
        return Vec.Rows(values.Length, j =>
            inner.Combine(Array.ConvertAll(outer.Column(j), slope => double.IsFinite(slope) ? slope : 0))
        );
    }

    private double[] Beliefs(SlopedPrediction at) =>
        [at.Mean[0] - Best, .. at.Mean.AsSpan(1, Responses - 1), .. Vec.Of(Responses, at.Deviation)];

    private double[] Of(double[] beliefs) =>
        Formulation.Subproblem(
            new(Point.Of(beliefs.AsSpan(0, Responses)), Point.Of(beliefs[Responses..].Times(Boldness))),
            0
        )
            is [_, ..] values
            ? values.ToArray()
            : throw new InvalidOperationException($"The formulation '{Formulation}' gave no value to minimise.");
}
