namespace SurrogateMads;

/// <summary>
/// Finds the new grid point that the models like best, when every variable is granular. The one nearest to their
/// minimiser often breaks a constraint, or has been tried.
/// </summary>
internal static class GridWalk
{
    private const int MovesPerVariable = 100;

    /// <summary>
    /// The end of a random descent on the models from their minimiser, which stays as it is among reals.
    /// </summary>
    public static double[] From(
        double[] minimizer,
        StepContext context,
        LocalChart chart,
        Func<double[], double[]> models
    )
    {
        double[] grains = chart.OwnSizes(chart.Problem.Variables.Select(variable => variable.Granularity));
        if (grains.Contains(0))
            return minimizer;

        var best = Rated(minimizer);
        for (int move = 0; move < MovesPerVariable * Math.Min(chart.Dimension, 20); move++)
        {
            // Two variables may move at once, so that one makes up for the other along a constraint.
            double[] next = [.. best.U];
            for (int moves = 1 + context.Random.Below(2); moves > 0; moves--)
            {
                int k = context.Random.Below(next.Length);
                next[k] = Math.Clamp(next[k] + Stride(grains[k], context.Random), -1 - grains[k], 1 + grains[k]);
            }

            bool isPromising = best.Rank.IsKnown || CheapMinimizer.Merit(models(next)).CompareTo(best.Rank.Merit) < 0;
            if (isPromising && Rated(next) is var rated && rated.Rank.CompareTo(best.Rank) < 0)
                best = rated;
        }

        return best.U;

        (double[] U, (bool IsKnown, (double, double) Merit) Rank) Rated(double[] u)
        {
            Point x = chart.Problem.Nearest(chart.ToPoint(u));
            double[] placed = chart.ToCoordinates(x);
            return (placed, (context.State.History.Find(x) is not null, CheapMinimizer.Merit(models(placed))));
        }
    }

    /// <summary>A whole number of grains either way: mostly few, and at most a trust radius.</summary>
    private static double Stride(double grain, RandomSource random) =>
        grain * Math.Round(Math.Pow(Math.Max(1, 1 / grain), Math.Pow(random.Uniform(), 2))) * (2 * random.Below(2) - 1);
}
