namespace SurrogateMads;

/// <summary>
/// Measures ripples, sawteeth and stairs: error that is smooth at close range, so that differences follow it and miss
/// the trend.
/// </summary>
/// <remarks>
/// Along a short line, the second differences of a smooth function hardly change, and those of a kink have one sign.
/// Only ripple makes them swing both ways.
/// </remarks>
internal static class RippleProbe
{
    private const int Points = 6;

    /// <summary>In units of the first frame.</summary>
    private const double Spacing = 0.02;

    /// <summary>Whether a descent has cause to look: its steps keep falling short, or a slope is exactly 0.</summary>
    public static bool IsDue(Descent descent) =>
        descent.LooksForRipple && (descent.Record.IsDoubtful || descent.HasFlatSlope);

    /// <summary>The descent, begun anew with wider differences if the ripple far exceeds its known error.</summary>
    public static Plan<Descent> Run(Descent suspect) =>
        Plan.From(context =>
        {
            Descent descent = suspect with { LooksForRipple = false };
            return NoiseProbe.Line(descent, context, Points, Spacing) is { } points
                ? Plan.Evaluate(descent.Iterate, points).Select(trials => Seeing(descent, trials))
                : descent;
        });

    private static Descent Seeing(Descent descent, Trial?[] trials)
    {
        double[][] line = [.. trials.Prepend(descent.Iterate).Select(descent.Usable).TakeWhile(y => y is not null)!];
        Descent probed = descent with
        {
            Noise =
            [
                .. descent.Noise.Select((noise, j) => noise.Rippling(Amplitude(line.Column(j)), descent.Values[j])),
            ],
        };

        // The curvature that it has learnt is the ripple's.
        return probed.Error > 10 * descent.Error
            ? probed with
            {
                Metric = null,
                Secant = null,
                Foreseen = null,
                Radius = Descent.FirstRadius,
                IsCentral = true,
                Record = new(),
            }
            : probed;
    }

    private static double Amplitude(double[] values)
    {
        double[] second = Differences(Differences(values)),
            fourth = Differences(Differences(second));
        if (fourth.Length == 0)
            return 0;
        double size = second.MaxNorm();
        return Math.Min(second.Max(), -second.Min()) > 0.15 * size && fourth.MaxNorm() > size ? 0.15 * size : 0;
    }

    private static double[] Differences(double[] values) =>
        Vec.Of(Math.Max(0, values.Length - 1), k => values[k + 1] - values[k]);
}
