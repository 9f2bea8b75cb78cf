using static System.Math;
using static SurrogateMads.Studies.Formulas;

namespace SurrogateMads.Studies;

/// <summary>The daily cost of two items that share deliveries, under a can-order policy (Balintfy, 1964).</summary>
/// <remarks>
/// Each item has a must-order level, a margin above it within which it joins an order, and a further margin up to
/// which it is filled. Stock comes in whole units and the demand is one fixed year, so the outputs are step functions.
/// </remarks>
internal static class JointInventory
{
    private const int Days = 365,
        LeadDays = 4;
    private const double DeliveryCost = 120,
        LineCost = 20,
        MostLostShare = 0.02;

    private static readonly double[] HoldingCosts = [0.1, 0.35];
    private static readonly int[][] RecordedDemand = [Geometric(12, 1964), Geometric(5, 1965)];

    public static TestProblem Define() =>
        Formulas.Define(
            "joint-inventory",
            x => Simulate(x, RecordedDemand),
            [150, 30, 30, 80, 20, 20],
            [0],
            [250, 200, 300, 120, 100, 150]
        );

    /// <summary>The mean daily cost, then each item's excess share of lost sales.</summary>
    public static double[] Simulate(OneBased x, int[][] demand)
    {
        double[] stock = [Level(0, 3), Level(1, 3)],
            position = [.. stock],
            lost = [0, 0];
        double[][] arrivals = [new double[Days + LeadDays], new double[Days + LeadDays]];
        double cost = 0;
        for (int day = 0; day < Days; day++)
        {
            for (int item = 0; item < 2; item++)
            {
                stock[item] += arrivals[item][day];
                double sold = Min(stock[item], demand[item][day]);
                stock[item] -= sold;
                position[item] -= sold;
                lost[item] += demand[item][day] - sold;
                cost += HoldingCosts[item] * stock[item];
            }

            if (position[0] > Level(0, 1) && position[1] > Level(1, 1))
                continue;
            cost += DeliveryCost;
            for (int item = 0; item < 2; item++)
            {
                if (position[item] > Level(item, 2))
                    continue;
                cost += LineCost;
                arrivals[item][day + LeadDays] = Level(item, 3) - position[item];
                position[item] = Level(item, 3);
            }
        }

        return [cost / Days, .. Terms(0, 1, item => lost[item] / demand[item].Sum() - MostLostShare)];

        double Level(int item, int tier) =>
            Floor(x[3 * item + 1] + (tier > 1 ? x[3 * item + 2] : 0) + (tier > 2 ? x[3 * item + 3] : 0));
    }

    private static int[] Geometric(double mean, uint state)
    {
        var demand = new int[Days];
        for (int day = 0; day < Days; day++)
        {
            state = unchecked(state * 1664525 + 1013904223);
            demand[day] = (int)(Log(ScaleB(state + 0.5, -32)) / Log(mean / (1 + mean)));
        }

        return demand;
    }
}
