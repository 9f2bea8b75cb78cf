using static System.Math;
using static SurrogateMads.Studies.Formulas;

namespace SurrogateMads.Studies;

/// <summary>The highest circular orbit that a constant thrust reaches in a given time (Bryson and Ho, 1969).</summary>
/// <remarks>The variables are the thrust's angles at equal times, between which it turns steadily.</remarks>
internal static class OrbitRaising
{
    private const double Thrust = 0.1405,
        MassFlow = 0.0749,
        Duration = 3.32,
        SpeedTolerance = 0.01;
    private const int Steps = 56;

    public static TestProblem Define() =>
        Formulas.Define("orbit-raising", Arrival, [0, 0.5, 1, 2, 4, 5, 5.5, 6], [-1.5], [8]);

    /// <summary>The final radius, radial speed and tangential speed, from the circular orbit of radius 1.</summary>
    public static double[] Fly(OneBased angles, double thrust)
    {
        double[] state = [1, 0, 1];
        for (int k = 0; k < Steps; k++)
            state = RungeKutta.BogackiShampine(Rates, k * Duration / Steps, state, Duration / Steps).Next;
        return state;

        double[] Rates(double time, double[] y)
        {
            double station = time / Duration * (angles.Count - 1),
                push = thrust / (1 - MassFlow * time);
            int leg = Min((int)station, angles.Count - 2);
            var (sin, cos) = SinCos(angles[leg + 1] + (station - leg) * (angles[leg + 2] - angles[leg + 1]));
            return [y[1], Square(y[2]) / y[0] - 1 / Square(y[0]) + push * sin, -y[1] * y[2] / y[0] + push * cos];
        }
    }

    private static double[] Arrival(OneBased angles)
    {
        double[] end = Fly(angles, Thrust);
        double excess = end[2] - 1 / Sqrt(end[0]);
        return
        [
            -end[0],
            end[1] - SpeedTolerance,
            -end[1] - SpeedTolerance,
            excess - SpeedTolerance,
            -excess - SpeedTolerance,
        ];
    }
}
