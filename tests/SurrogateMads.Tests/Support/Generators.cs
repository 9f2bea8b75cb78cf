using FsCheck;
using FsCheck.Fluent;

namespace SurrogateMads.Tests;

/// <summary>A dimension and a seed, from which a test draws points and coefficients.</summary>
public sealed record Draw(int Dimension, int Seed)
{
    private readonly Random random = new(Seed);

    public double Number() => 2 * random.NextDouble() - 1;

    public double[] Vector(int? length = null) => [.. Enumerable.Range(0, length ?? Dimension).Select(_ => Number())];

    public Point[] Points(int count) => [.. Enumerable.Range(0, count).Select(_ => Point.Of(Vector()))];

    /// <summary>A quadratic with random coefficients, in any number of variables.</summary>
    public Func<IReadOnlyList<double>, double> Quadratic(int? dimension = null)
    {
        int n = dimension ?? Dimension;
        var (constant, slope, products) = (Number(), Vector(n), Vector(n * n));
        return x =>
            constant
            + slope.Select((g, i) => g * x[i]).Sum()
            + products.Select((h, k) => h * x[k / n] * x[k % n]).Sum();
    }
}

public static class Generators
{
    public static Arbitrary<Draw> Draws() =>
        Arb.From(
            from dimension in Gen.Choose(1, 6)
            from seed in Gen.Choose(0, 1_000_000)
            select new Draw(dimension, seed),
            draw => draw.Dimension > 1 ? [new Draw(draw.Dimension - 1, draw.Seed)] : []
        );

    public static Arbitrary<Scenario> Scenarios() =>
        Arb.From(
            from n in Gen.Choose(1, 5)
            from kinds in Gen.Elements(Enum.GetValues<VariableKind>()).ArrayOf(n)
            from m in Gen.Choose(0, 3)
            from constraints in Gen.Elements(
                    Output.ProgressiveBarrier,
                    Output.ProgressiveBarrier,
                    Output.ExtremeBarrier
                )
                .ArrayOf(m)
            from fails in Gen.Elements(false, true)
            from exponent in Gen.Elements(0, 0, -20, -3, 7, 20)
            from starts in Gen.Choose(0, 3)
            from strategy in Gen.Choose(0, Scenario.Choices.Length - 1)
            from workers in Gen.Elements(1, 1, 3, 8)
            from seed in Gen.Choose(0, 1_000_000)
            select new Scenario(kinds, constraints, fails, exponent, starts, strategy, workers, seed),
            Simpler
        );

    private static IEnumerable<Scenario> Simpler(Scenario s)
    {
        for (int i = 0; i < s.Kinds.Length && s.Kinds.Length > 1; i++)
            yield return s with
            {
                Kinds = [.. s.Kinds[..i], .. s.Kinds[(i + 1)..]],
            };
        if (s.Constraints.Length > 0)
            yield return s with
            {
                Constraints = s.Constraints[1..],
            };
        Scenario[] plainer =
        [
            s with
            {
                Fails = false,
            },
            s with
            {
                Exponent = 0,
            },
            s with
            {
                Workers = 1,
            },
            s with
            {
                Starts = 1,
            },
        ];
        foreach (Scenario other in plainer.Where(other => other != s))
            yield return other;
    }
}
