namespace SurrogateMads.Tests;

public enum VariableKind
{
    Bounded,
    OneSided,
    Unbounded,
    Whole,
    Granular,
    Fixed,
    Logarithmic,
    WholeLogarithmic,
    Rounded,
}

/// <summary>A random deterministic problem, a strategy, and an order in which results arrive.</summary>
/// <param name="Kinds">The kind of each variable.</param>
/// <param name="Constraints">The kind of each constraint.</param>
/// <param name="Fails">Whether the blackbox fails in a half-space.</param>
/// <param name="Exponent">The real variables are of size 10 to this power.</param>
/// <param name="Starts">The number of start points.</param>
/// <param name="StrategyIndex">A position in <see cref="Choices"/>.</param>
/// <param name="Workers">How many points may be pending.</param>
/// <param name="Seed">Fixes the coefficients, the run and the order of results.</param>
public sealed record Scenario(
    VariableKind[] Kinds,
    Output[] Constraints,
    bool Fails,
    int Exponent,
    int Starts,
    int StrategyIndex,
    int Workers,
    int Seed
)
{
    public const int Budget = 70;

    public static Strategy[] Choices { get; } =
    [
        Strategies.Mads,
        Strategies.Quad,
        Strategies.Default,
        Strategies.Static,
        Strategies.Hqm,
        Strategies.Smf,
        Strategies.Guided(new KernelSmoothingModel(1), Formulations.Sp1(1)),
        Strategies.Default with
        {
            Searches = [Searches.TrustRegion, Searches.NelderMead()],
        },
        Strategies.Default with
        {
            Searches = [Searches.Portfolio([], [Searches.AxisScan, Searches.Multistart])],
        },
        Strategies.Mads with
        {
            Poll = Polls.Coordinate,
            IsOpportunistic = false,
        },
        Strategies.Mads with
        {
            Poll = Polls.Minimal,
            Searches = [Searches.LatinHypercube(5, 1)],
        },
        Strategies.Mads with
        {
            Searches = [new WildSearch()],
            MeshRule = new() { Fineness = 5, Anisotropy = 0 },
        },
    ];

    public Problem Problem
    {
        get
        {
            var problem = new Problem(Kinds.Select(VariableOf), [Output.Objective, .. Constraints]).WithSurrogate(
                Surrogate
            );
            var random = new Random(Seed);
            return problem.StartingAt(
                Enumerable
                    .Range(0, Starts)
                    .Select(
                        Point (_) =>
                            [.. problem.Variables.Select((v, i) => v.Nearest(Unit(i) * (8 * random.NextDouble() - 4)))]
                    )
            );
        }
    }

    public State Start => Mads.Start(Problem, Choices[StrategyIndex], Seed, new() { MaxEvaluations = Budget });

    /// <summary>
    /// A surrogate that is right or misleading by the seed, for the strategies that need one and half the rest.
    /// </summary>
    private StaticSurrogate? Surrogate =>
        Seed % 2 == 0 || Choices[StrategyIndex].Ordering.NeedsSurrogate
            ? StaticSurrogate.Of(x => Respond(x, Seed + 1 + Seed % 3)) with
            {
                CallsPerEvaluation = Seed % 5 == 0 ? 3 : 30,
            }
            : null;

    public Outcome Blackbox(Point x) => Respond(x, Seed + 1);

    private Outcome Respond(Point x, int seed)
    {
        var random = new Random(seed);
        double[] u = [.. x.Select((value, i) => value / Unit(i))];
        double objective = u.Sum(value => Math.Pow(Math.Abs(value - 2 * Coefficient()), 1.5 + random.NextDouble()));
        double[] constraints = [.. Constraints.Select(_ => Plane() + 0.1 * u[0] * u[0] - 0.5)];
        return Fails && Plane() > 1
            ? new Outcome.Failure("outside the model")
            : Outcome.Of([objective, .. constraints]);

        double Coefficient() => 2 * random.NextDouble() - 1;
        double Plane() => u.Sum(value => value * Coefficient());
    }

    /// <summary>Each ask of the run, with the pending results told in a random order in between.</summary>
    public IEnumerable<Proposal> Run(State? from = null, Func<Point, Outcome>? blackbox = null)
    {
        var random = new Random(Seed + 2);
        State state = from ?? Start;
        while (state.StopReason is null || !state.Pending.IsEmpty)
        {
            Proposal proposal = Mads.Ask(state, Math.Max(1, Workers - state.Pending.Length));
            yield return proposal;
            state = proposal.State;
            Assert.True(state.StopReason is not null || !state.Pending.IsEmpty, "Ask neither proposed nor stopped.");
            var finished = state.Pending.OrderBy(_ => random.Next()).Take(1 + random.Next(Workers));
            state = Mads.Tell(state, [.. finished.Select(c => new Evaluation(c.X, (blackbox ?? Blackbox)(c.X)))]);
        }

        yield return new(state, []);
    }

    public override string ToString() =>
        $"[{string.Join(' ', Kinds)}] [{string.Join(' ', Constraints.Select(c => c.Kind))}] "
        + $"fails {Fails}, 1e{Exponent}, {Starts} starts, "
        + $"strategy {StrategyIndex}, {Workers} workers, seed {Seed}";

    private double Unit(int i) =>
        Kinds[i] is VariableKind.Whole or VariableKind.Granular or VariableKind.WholeLogarithmic
            ? 1
            : Math.Pow(10, Exponent);

    private Variable VariableOf(VariableKind kind, int i) =>
        kind switch
        {
            VariableKind.Bounded => Variable.Real(-3 * Unit(i), 1.3 * Unit(i)),
            VariableKind.OneSided => Variable.Real(lower: -0.7 * Unit(i)),
            VariableKind.Unbounded => Variable.Real() with { InitialFrameSize = Unit(i) },
            VariableKind.Whole => Variable.Integer(-20, 30),
            VariableKind.Granular => Variable.Granular(0.05, -4.02, 4),
            VariableKind.Logarithmic => Variable.Real(1e-3 * Unit(i), 9 * Unit(i)) with
            {
                Scale = VariableScale.Logarithmic,
            },
            VariableKind.WholeLogarithmic => Variable.Integer(1, 300) with { Scale = VariableScale.Logarithmic },
            VariableKind.Rounded => Variable.Real(-3 * Unit(i), 2 * Unit(i)) with { Digits = 4 },
            _ => Variable.Fixed(0.3 * Unit(i)),
        };

    /// <summary>A user's search that respects nothing.</summary>
    private sealed record WildSearch : ISearch
    {
        public string Name => "wild";

        public Suggestion Suggest(StepContext context) =>
            new([
                context.Centre.X,
                [.. context.Centre.X.Select(_ => double.NaN)],
                [.. context.Centre.X.Select(_ => double.PositiveInfinity)],
                [.. context.Centre.X.Select(value => value * 5 * context.Random.Normal())],
            ]);
    }
}
