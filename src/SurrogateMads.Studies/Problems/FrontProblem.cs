using static System.Math;

namespace SurrogateMads.Studies;

/// <summary>A problem with several objectives, and a dense sample of its true front.</summary>
internal sealed record FrontProblem(TestProblem Test, Func<IEnumerable<Point>> TrueFront)
{
    /// <summary>
    /// ZDT1 and ZDT3 (Zitzler, Deb and Thiele, 2000), Fonseca-Fleming, Binh-Korn, and DTLZ2 (Deb et al., 2002).
    /// </summary>
    public static ImmutableArray<FrontProblem> All { get; } =
    [
        Define("zdt1", 5, 0, 1, x => Zdt(x, 0), Curve(t => [t, 0, 0, 0, 0])),
        Define("zdt3", 5, 0, 1, x => Zdt(x, 1), Curve(t => [t, 0, 0, 0, 0])),
        Define(
            "fonseca-fleming",
            3,
            -4,
            4,
            x => [Well(x, 1), Well(x, -1)],
            Curve(t => [.. Enumerable.Repeat((2 * t - 1) / Sqrt(3), 3)])
        ),
        Define(
            "binh-korn",
            new Problem(
                [Variable.Real(0, 5), Variable.Real(0, 3)],
                [Output.Objective, Output.Objective, Output.ProgressiveBarrier, Output.ProgressiveBarrier]
            ),
            BinhKorn,
            Curve(t => [5 * t, Min(5 * t, 3)])
        ),
        Define(
            "dtlz2",
            5,
            0,
            1,
            Dtlz2,
            () =>
                from a in Enumerable.Range(0, 61)
                from b in Enumerable.Range(0, 61)
                select Point.Of(a / 60.0, b / 60.0, 0.5, 0.5, 0.5)
        ),
    ];

    /// <summary>
    /// A front's hypervolume over the true one's, with that scaled to the unit box and the reference at 1.1.
    /// </summary>
    public double Share(IEnumerable<Point> front)
    {
        Point[] truth = [.. TrueFront()];
        int count = truth[0].Count;
        Point[] anchors =
        [
            .. Enumerable.Range(0, count).Select(i => truth.OrderBy(f => Round(f[i], 12)).ThenBy(f => f.Sum()).First()),
        ];
        Point Scaled(Point f) =>
            [.. f.Select((value, i) => (value - anchors[i][i]) / (anchors.Max(a => a[i]) - anchors[i][i]))];
        Point reference = [.. Enumerable.Repeat(1.1, count)];

        // The sample of a surface is too coarse, and DTLZ2's front is an eighth of the unit sphere.
        double whole = count == 3 ? Pow(1.1, 3) - PI / 6 : Pareto.Hypervolume(truth.Select(Scaled), reference);
        return Pareto.Hypervolume(count == 3 ? front : front.Select(Scaled), reference) / whole;
    }

    private static FrontProblem Define(
        string name,
        int n,
        double lower,
        double upper,
        Func<Point, Point> objectives,
        Func<IEnumerable<Point>> optimal
    ) =>
        Define(
            name,
            new Problem(
                Enumerable.Repeat(Variable.Real(lower, upper), n),
                objectives(optimal().First()).Select(_ => Output.Objective)
            ),
            objectives,
            optimal
        );

    private static FrontProblem Define(
        string name,
        Problem problem,
        Func<Point, Point> outputs,
        Func<IEnumerable<Point>> optimal
    ) =>
        new(
            new(name, problem, x => new Outcome.Success(outputs(x))),
            () =>
                optimal()
                    .Select(Point (x) => [.. outputs(x).Take(problem.Outputs.Count(output => !output.IsConstraint))])
        );

    private static Func<IEnumerable<Point>> Curve(Func<double, Point> at) =>
        () => Enumerable.Range(0, 10_001).Select(k => at(k / 1e4));

    private static Point Zdt(Point x, double ripple)
    {
        double g = 1 + 9 * x.Skip(1).Average();
        return [x[0], g - Sqrt(x[0] * g) - ripple * x[0] * Sin(10 * PI * x[0])];
    }

    private static double Well(Point x, double side) => 1 - Exp(-x.Sum(c => Pow(c - side / Sqrt(x.Count), 2)));

    private static Point BinhKorn(Point x) =>
        [
            4 * (x[0] * x[0] + x[1] * x[1]),
            Pow(x[0] - 5, 2) + Pow(x[1] - 5, 2),
            Pow(x[0] - 5, 2) + x[1] * x[1] - 25,
            7.7 - Pow(x[0] - 8, 2) - Pow(x[1] + 3, 2),
        ];

    private static Point Dtlz2(Point x)
    {
        (double radius, double a, double b) = (1 + x.Skip(2).Sum(c => Pow(c - 0.5, 2)), x[0] * PI / 2, x[1] * PI / 2);
        return [radius * Cos(a) * Cos(b), radius * Cos(a) * Sin(b), radius * Sin(a)];
    }
}
