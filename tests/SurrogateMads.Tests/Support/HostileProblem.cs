namespace SurrogateMads.Tests;

/// <summary>A random problem with all that is legal and unkind: infinities, holes, plateaus and absurd sizes.</summary>
public sealed class HostileProblem
{
    private static readonly double[] Extremes =
    [
        double.NaN,
        double.PositiveInfinity,
        double.NegativeInfinity,
        double.MaxValue,
        double.MinValue,
        1e20,
        0,
        double.Epsilon,
    ];

    private readonly Func<double[], double>[] responses;
    private readonly double[] units;

    public HostileProblem(int seed, bool withSurrogate)
    {
        var random = new Random(seed);
        double unit = Pick(random, 1, 1, 1, 1e-20, 1e20);
        Variable[] variables = [.. Enumerable.Range(0, 1 + random.Next(4)).Select(_ => VariableOf(random, unit))];
        units = Array.ConvertAll(variables, v => v.Granularity > 0 || !v.Values.IsEmpty ? 1 : unit);
        bool hasFront = random.Next(8) == 0;
        Output[] outputs =
        [
            .. Enumerable.Repeat(Output.Objective, hasFront ? 2 : 1),
            .. Enumerable
                .Range(0, Pick(random, 0, 0, 1, 2))
                .Select(_ => Pick(random, Output.ProgressiveBarrier, Output.ExtremeBarrier, Output.Equality(0.01))),
        ];
        responses = Array.ConvertAll(outputs, _ => ResponseOf(random));
        Func<double[], double> formula = ResponseOf(random);
        Output[] cheap =
            random.Next(3) > 0
                ? []
                : [Pick(random, Output.ExtremeBarrier, Output.ProgressiveBarrier).ComputedBy(x => formula(Scaled(x)))];

        Problem problem = new Problem(variables, [.. outputs, .. cheap]).StartingAt(
            Enumerable
                .Range(0, random.Next(3))
                .Select(Point (_) => [.. variables.Select((v, i) => v.Nearest(units[i] * random.Next(-4, 5)))])
        );
        problem = !hasFront && random.Next(10) == 0 ? problem.WithNoise() : problem;
        Func<double[], double>[] twins = Array.ConvertAll(
            responses,
            own => random.Next(2) == 0 ? own : ResponseOf(random)
        );
        Problem = withSurrogate
            ? problem.WithSurrogate(StaticSurrogate.Of(x => Respond(twins, x)).Costing(3))
            : problem;
        Workers = Pick(random, 1, 1, 4);
    }

    public Problem Problem { get; }

    public int Workers { get; }

    /// <summary>The last state of a run whose results are told in a random order.</summary>
    public State Run(Strategy strategy, int seed, int budget)
    {
        var random = new Random(seed);
        State state = Mads.Start(Problem, strategy, seed, new() { MaxEvaluations = budget });
        while (state.StopReason is null)
        {
            state = Mads.Ask(state, Math.Max(1, Workers - state.Pending.Length)).State;
            if (state.StopReason is not null)
                break;
            Point x = state.Pending[random.Next(state.Pending.Length)].X;
            state = Mads.Tell(state, new Evaluation(x, Respond(responses, x)));
        }

        return state;
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static Variable VariableOf(Random random, double unit) =>
        random.Next(14) switch
        {
            0 => Variable.Real(),
            1 => Variable.Real(lower: -unit),
            2 => Variable.Integer(-5, 5),
            3 => Variable.Granular(0.1, -5, 5),
            4 => Variable.OneOf([-3, 0.1, 0.2, 4, 50]),
            5 => Variable.Fixed(unit),
            6 => Variable.Categorical(3),
            _ => Variable.Real(-5 * unit, 5 * unit),
        };

    private static Func<double[], double> ResponseOf(Random random)
    {
        double centre = 4 * random.NextDouble() - 2,
            wave = 1 + 5 * random.NextDouble(),
            size = Pick(random, 1, 1, 1, 1, 1e-300, 1e300, 1e20);
        Func<double[], double> shape = Pick<Func<double[], double>>(
            random,
            u => u.Sum(c => (c - centre) * (c - centre)) - 4,
            u => u.Sum(c => Math.Pow(Math.Abs(c - centre), 1.5) - 2 * Math.Cos(wave * c)) - 2,
            u => Math.Sin(wave * u[0]) * Math.Sin(wave * u[^1]) - 0.5,
            u => Math.Abs(u[0]) is > 1 and < 2 ? 1 : 0,
            u => Math.Floor(u.Sum(c => Math.Abs(c - centre))) - 3,
            u => Math.Round(u.Sum() - centre, 2),
            u => -Math.Exp(u.Sum())
        );
        double extreme = Pick(random, Extremes),
            edge = Pick(random, -4, -2, 0, double.NegativeInfinity, double.NegativeInfinity);
        return u => u[^1] < edge ? extreme : size * shape(u);
    }

    private double[] Scaled(Point x) => [.. x.Select((c, i) => c / units[i])];

    private Outcome Respond(Func<double[], double>[] functions, Point x) =>
        Outcome.Of(Array.ConvertAll(functions, function => function(Scaled(x))));
}
