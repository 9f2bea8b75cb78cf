namespace SurrogateMads.Studies;

/// <summary>Single steps of y' = f(t, y).</summary>
internal static class RungeKutta
{
    /// <summary>The third-order step of Bogacki and Shampine (1989), and the largest of its estimated errors.</summary>
    public static (double[] Next, double Error) BogackiShampine(
        Func<double, double[], double[]> f,
        double t,
        double[] y,
        double h
    )
    {
        double[] k1 = f(t, y),
            k2 = f(t + h / 2, Moved(y, h / 2, k1)),
            k3 = f(t + 0.75 * h, Moved(y, 0.75 * h, k2)),
            next = Moved(Moved(Moved(y, 2 * h / 9, k1), h / 3, k2), 4 * h / 9, k3),
            k4 = f(t + h, next);
        double error = 0;
        for (int i = 0; i < y.Length; i++)
            error = Math.Max(error, Math.Abs(h * (-5 * k1[i] / 72 + k2[i] / 12 + k3[i] / 9 - k4[i] / 8)));
        return (next, error);
    }

    private static double[] Moved(double[] y, double length, double[] slope)
    {
        var moved = new double[y.Length];
        for (int i = 0; i < y.Length; i++)
            moved[i] = y[i] + length * slope[i];
        return moved;
    }
}
