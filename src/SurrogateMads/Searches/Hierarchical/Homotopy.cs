namespace SurrogateMads;

/// <summary>
/// The family of probability-of-improvement criteria of pSeven's note: maximise u = (f* - f̂)/σ for the targets
/// f* = min f̂ - t Δf, from local (t near 0) to global. Φ(u) would be flat to rounding almost everywhere.
/// </summary>
/// <param name="fit">A model of standardised responses.</param>
/// <param name="lower">The box.</param>
/// <param name="upper">Its other corner.</param>
internal sealed class Homotopy(IPredictor fit, double[] lower, double[] upper)
{
    /// <summary>Φ⁻¹(1 - α) for α = 0.1, the accepted chance of violating each expensive constraint.</summary>
    private const double Quantile = 1.2816;

    /// <summary>
    /// The solutions, from local to global, one for each cluster. The first stage of the note is the first of them, and
    /// the only one if no point meets the predicted constraints.
    /// </summary>
    /// <param name="starts">Where to look from.</param>
    /// <param name="range">Δf.</param>
    public List<double[]> Solve(double[][] starts, double range)
    {
        double[] plain = Minimize(u => fit.Predict(Point.Of(u)).Mean.ToArray(), starts);
        var (violation, least) = CheapMinimizer.Merit(fit.Predict(Point.Of(plain)).Mean.Span);
        if (violation > 0)
            return [plain];

        // The path is continuous but for a few jumps, so each solution is also a start for the next target.
        List<double[]> path = [plain];
        foreach (double t in (double[])[0.003, 0.03, 0.3])
            path.Add(Minimize(u => Criterion(u, least - t * range), [.. path, .. starts]));
        return Clustered(path, 0.1);
    }

    /// <summary>
    /// One of each cluster, where points are within this share of the box of each other. The earliest stands for it.
    /// </summary>
    public List<double[]> Clustered(IEnumerable<double[]> points, double share)
    {
        var kept = new List<double[]>();
        foreach (double[] u in points)
            if (
                kept.TrueForAll(other =>
                    u.Index().Any(c => Math.Abs(c.Item - other[c.Index]) > share * (upper[c.Index] - lower[c.Index]))
                )
            )
                kept.Add(u);
        return kept;
    }

    /// <summary>
    /// Minus u, then the second stage's constraints. A cheap objective is certain, and is simply minimised.
    /// </summary>
    private double[] Criterion(double[] u, double target)
    {
        Prediction at = fit.Predict(Point.Of(u));
        double[] values = at.Mean.ToArray().Plus(at.Deviation.ToArray(), Quantile);
        values[0] = at.Deviation[0] > 0 ? Math.Asinh((at.Mean[0] - target) / at.Deviation[0]) : at.Mean[0];
        return values;
    }

    /// <summary>
    /// Multi-start: push every start a little, keep one of each cluster, and go on with fewer, more accurately.
    /// </summary>
    private double[] Minimize(Func<double[], double[]> function, IEnumerable<double[]> starts)
    {
        foreach (var (count, iterations) in ((int, int)[])[(4, 2), (2, 4), (1, 12)])
            starts =
            [
                .. Clustered(starts.OrderBy(u => CheapMinimizer.Merit(function(u))), 0.1)
                    .Take(count)
                    .Select(u => CheapMinimizer.Refine(function, lower, upper, u, iterations)),
            ];
        return starts.First();
    }
}
