namespace SurrogateMads;

/// <summary>
/// How the disagreement between two models is measured (Audet, Le Digabel and Saltet, 2022, section 3.1).
/// </summary>
public enum Uncertainty
{
    /// <summary>
    /// For the objective, by the angle between simplex gradients; for a constraint, by the sigmoid of minus the
    /// product.
    /// </summary>
    Smooth,

    /// <summary>
    /// For the objective, by the share of axis steps on whose trend they differ; for a constraint, by whether their
    /// signs do.
    /// </summary>
    Nonsmooth,
}

/// <summary>
/// A weighted mean of several models, whose disagreement is its uncertainty (Audet, Le Digabel and Saltet, 2022). The
/// first output is the objective, and the others are constraints. Vary it with <c>with</c>.
/// </summary>
public sealed record EnsembleModel : IModel
{
    string IModel.Name => ObjectiveUncertainty == Nonsmooth.ObjectiveUncertainty ? "ensemble-nonsmooth" : "ensemble";

    /// <summary>
    /// The paper's 18 models: six polynomials, five kernel smoothers, six radial bases and the closest neighbour.
    /// </summary>
    public static ImmutableArray<IModel> DefaultMembers { get; } =
    [
        .. (((int Degree, double Ridge)[])[(1, 0), (1, 0.001), (2, 0), (2, 0.001), (3, 0), (6, 0.001)]).Select(
            p => new PolynomialModel(p.Degree, p.Ridge)
        ),
        .. ((double[])[0.1, 0.3, 1, 3, 10]).Select(shape => new KernelSmoothingModel(shape)),
        .. ((double[])[0.3, 1, 3, 10]).Select(shape => new RadialBasisModel(RadialKernel.Gaussian, shape)),
        new RadialBasisModel(RadialKernel.Linear),
        new RadialBasisModel(RadialKernel.ThinPlate),
        new ClosestNeighbourModel(),
    ];

    /// <summary>The ensemble with both uncertainties smooth.</summary>
    public static EnsembleModel Smooth { get; } = new();

    /// <summary>The ensemble with both uncertainties nonsmooth.</summary>
    public static EnsembleModel Nonsmooth { get; } =
        new() { ObjectiveUncertainty = Uncertainty.Nonsmooth, ConstraintUncertainty = Uncertainty.Nonsmooth };

    /// <summary>The models. A polynomial with more than twice as many terms as there are samples is skipped.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public ImmutableArray<IModel> Members
    {
        get;
        init =>
            field = value.IsDefaultOrEmpty
                ? throw new ArgumentException("An ensemble needs at least one member.")
                : value;
    } = DefaultMembers;

    /// <summary>How each member is scored on each output.</summary>
    public ErrorMetric Metric { get; init; }

    /// <summary>
    /// How scores become weights; null for the paper's 3 best under a smooth uncertainty, and 4 under a nonsmooth.
    /// </summary>
    public Weighting? Weighting { get; init; }

    /// <summary>The uncertainty of the objective.</summary>
    public Uncertainty ObjectiveUncertainty { get; init; }

    /// <summary>The uncertainty of each constraint.</summary>
    public Uncertainty ConstraintUncertainty { get; init; }

    /// <inheritdoc/>
    /// <exception cref="ArgumentException">Every member was skipped.</exception>
    public IPredictor Fit(Samples samples) => new EnsembleFit(this, samples);

    internal bool IsSmooth(int output) =>
        (output == 0 ? ObjectiveUncertainty : ConstraintUncertainty) == Uncertainty.Smooth;
}
