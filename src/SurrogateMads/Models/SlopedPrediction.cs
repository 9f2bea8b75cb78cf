namespace SurrogateMads.Toolkit;

/// <summary>A prediction with its gradients, each computed when it is asked for. Not thread-safe.</summary>
/// <param name="Mean">Each output's mean.</param>
/// <param name="MeanGradient">The gradient of one output's mean.</param>
/// <param name="Deviation">One output's standard deviation.</param>
/// <param name="DeviationGradient">The gradient of that.</param>
public sealed record SlopedPrediction(
    double[] Mean,
    Func<int, double[]> MeanGradient,
    Func<int, double> Deviation,
    Func<int, double[]> DeviationGradient
);
