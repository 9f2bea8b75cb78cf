using MathNet.Numerics.Distributions;

namespace SurrogateMads;

/// <summary>
/// Distribution functions F(t), and expected shortfalls E[max(t - T, 0)], that stay accurate where a double would
/// underflow.
/// </summary>
internal static class Tails
{
    /// <summary>
    /// Below this the normal's asymptotic series is exact to eight digits, and its plain formula nears underflow.
    /// </summary>
    private const double Far = -30;

    public static LogNumber NormalCdf(double t) =>
        t > Far
            ? Normal.CDF(0, 1, t)
            : new LogNumber(
                Normal.PDFLn(0, 1, t) - Math.Log(-t) + Math.Log(1 - (1 - (3 - 15 / (t * t)) / (t * t)) / (t * t))
            );

    public static LogNumber NormalShortfall(double t) =>
        t > Far
            ? t * Normal.CDF(0, 1, t) + Normal.PDF(0, 1, t)
            : new LogNumber(
                Normal.PDFLn(0, 1, t) - 2 * Math.Log(-t) + Math.Log(1 - (3 - (15 - 105 / (t * t)) / (t * t)) / (t * t))
            );

    public static LogNumber StudentCdf(double t, double freedom) =>
        StudentT.CDF(0, 1, freedom, t) is > 1e-280 and var cdf ? cdf : StudentMoment(t, freedom) * (1 / (freedom * -t));

    public static LogNumber StudentShortfall(double t, double freedom) =>
        StudentT.CDF(0, 1, freedom, t) is > 1e-280 and var cdf
            ? t * cdf + StudentMoment(t, freedom).Value / (freedom - 1)
            : StudentMoment(t, freedom) * (1 / (freedom * (freedom - 1)));

    public static LogNumber Sigmoid(double t) => new(Math.Min(t, 0) - Math.Log(1 + Math.Exp(-Math.Abs(t))));

    /// <summary>The density times (ν + t²).</summary>
    private static LogNumber StudentMoment(double t, double freedom) =>
        new(StudentT.PDFLn(0, 1, freedom, t) + Math.Log(freedom + t * t));
}
