using static System.Math;
using static SurrogateMads.Studies.Formulas;

namespace SurrogateMads.Studies;

/// <summary>The losses of a converter from 48 V to 12 V at 10 A, within limits on its ripple and its size.</summary>
/// <remarks>
/// Everything is in SI units. The variables are the inductance, the capacitance, the switching frequency, the
/// switches' resistance and the winding's resistance. The ripples are those of Erickson and Maksimović (2001).
/// </remarks>
internal static class BuckConverter
{
    private const double Supply = 48,
        Voltage = 12,
        Current = 10,
        TransitionTime = 1e-8,
        ChargeTimesResistance = 2e-10,
        SeriesResistanceTimesCapacitance = 2e-7,
        MostVoltageRipple = 0.03,
        MostCurrentRipple = 4,
        MostVolume = 1.2e-5;

    public static TestProblem Define() =>
        Formulas.Define(
            "buck-converter",
            Losses,
            [1e-5, 1e-4, 5e5, 0.02, 0.01],
            [1e-7, 1e-7, 1e4, 1e-4, 1e-4],
            [Inf]
        );

    private static double[] Losses(OneBased x)
    {
        var (inductance, capacitance, frequency, switches, winding) = (x[1], x[2], x[3], x[4], x[5]);
        double ripple = Voltage * (1 - Voltage / Supply) / (inductance * frequency),
            voltageRipple = ripple * (1 / (8 * frequency) + SeriesResistanceTimesCapacitance) / capacitance,
            peak = Current + ripple / 2;

        // The core-geometry constant, which is proportional to (L I)² / R, grows as the volume to the power 5/3.
        double coreVolume = 4e-3 * Pow(Square(inductance * peak) / winding, 0.6),
            fluxSwing = 0.15 * ripple / peak;
        double conduction = (Square(Current) + Square(ripple) / 12) * (switches + winding),
            switching = Supply * frequency * (Current * TransitionTime + ChargeTimesResistance / switches),
            core = 3 * Pow(frequency, 1.4) * Pow(fluxSwing, 2.5) * coreVolume;
        return
        [
            conduction + switching + core,
            voltageRipple - MostVoltageRipple,
            ripple - MostCurrentRipple,
            coreVolume + 0.02 * capacitance - MostVolume,
        ];
    }
}
