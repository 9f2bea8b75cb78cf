using static System.Math;
using static SurrogateMads.Studies.Formulas;

namespace SurrogateMads.Studies;

/// <summary>A PID controller with a saturating actuator, for three unit lags behind a dead time of 0.5.</summary>
/// <remarks>The variables are the proportional, integral and derivative gains, and the set point's weight.</remarks>
internal static class PidTuning
{
    private const double Period = 0.02,
        ActuatorLimit = 2.5,
        DerivativeFilter = 0.1,
        SettlingBand = 0.02,
        MostOvershoot = 0.05;
    private const int Samples = 2000,
        DelaySamples = 25;

    public static TestProblem Define() =>
        Formulas.Define("pid-tuning", Performance, [1, 0.2, 0.2, 0.5], [0], [8, 4, 8, 1]);

    /// <summary>The output after a unit step of the set point, at each sample from time 0.</summary>
    public static double[] StepResponse(OneBased x)
    {
        var response = new double[Samples + 1];
        var delayed = new double[DelaySamples];
        (double first, double second, double integral, double filtered) = (0, 0, 0, 0);
        for (int k = 0; k < Samples; k++)
        {
            double y = response[k],
                slope = (y - filtered) / DerivativeFilter,
                demand = x[1] * (x[4] - y) + x[2] * integral - x[3] * slope;
            if (Abs(demand) < ActuatorLimit)
                integral += Period * (1 - y);
            filtered += Period * slope;
            response[k + 1] = y + Period * (second - y);
            second += Period * (first - second);
            first += Period * (delayed[k % DelaySamples] - first);
            delayed[k % DelaySamples] = Clamp(demand, -ActuatorLimit, ActuatorLimit);
        }

        return response;
    }

    private static double[] Performance(OneBased x)
    {
        double[] response = StepResponse(x);
        double absoluteError = Period * Sum(0, Samples, k => Abs(1 - response[k]));
        return [SettlingTime(response) + absoluteError, response.Max() - 1 - MostOvershoot];
    }

    private static double SettlingTime(double[] response)
    {
        int last = Array.FindLastIndex(response, y => Abs(1 - y) > SettlingBand);
        if (last == Samples)
            return Period * Samples;
        double edge = 1 + CopySign(SettlingBand, response[last] - 1);
        return Period * (last + (edge - response[last]) / (response[last + 1] - response[last]));
    }
}
