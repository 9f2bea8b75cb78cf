using static System.FormattableString;

namespace SurrogateMads;

/// <summary>
/// The subproblems SP1 to SP8 of Talgorn, Le Digabel and Kokkolaras (2014). Lambda rewards uncertainty.
/// </summary>
/// <remarks>
/// Probabilities and expectations enter on a logarithmic scale. The minimiser is the same, and can still be found where
/// the criterion is below 1e-308. A lambda that is negative or infinite throws <see cref="ArgumentException"/>.
/// </remarks>
public static class Formulations
{
    /// <summary>The plain subproblem: the predicted objective, subject to the predicted constraints.</summary>
    public static Formulation Mean { get; } = Sp1(0);

    /// <summary>Maximise EFI.</summary>
    public static Formulation Sp4 { get; } = Define("SP4", null, c => [Maximize(c.Ei * c.P)]);

    /// <summary>Maximise PFI.</summary>
    public static Formulation Sp8 { get; } = Define("SP8", null, c => [Maximize(c.Pi * c.P)]);

    /// <summary>The 23 distinct formulations with lambda in {0, 0.01, 0.1, 1}; SP5 to SP7 at 0 are SP4.</summary>
    public static ImmutableArray<Formulation> All { get; } =
    [
        .. from number in Enumerable.Range(1, 8)
        from lambda in (double[])[0, 0.01, 0.1, 1]
        where
            number switch
            {
                4 or 8 => lambda == 0,
                > 4 => lambda > 0,
                _ => true,
            }
        select Numbered(number, lambda),
    ];

    /// <summary>Minimise f - λσ, subject to each c - λσ ≤ 0.</summary>
    public static Formulation Sp1(double lambda) => Define("SP1", lambda, c => c.Optimistic(lambda));

    /// <summary>Minimise f - λσ, subject to P ≥ <paramref name="leastProbability"/>, the papers' p_c.</summary>
    /// <exception cref="ArgumentException">The probability is not between 0 and 1.</exception>
    public static Formulation Sp2(double lambda, double leastProbability = 0.5) =>
        leastProbability is > 0 and < 1
            ? Define(
                "SP2",
                lambda,
                c => [c.Optimistic(lambda)[0], Math.Log(1 - c.P.Log) - Math.Log(1 - Math.Log(leastProbability))]
            )
            : throw new ArgumentException(
                Invariant($"The least probability of feasibility must be between 0 and 1, not {leastProbability}.")
            );

    /// <summary>Maximise EI + λσ, subject to each c - λσ ≤ 0.</summary>
    public static Formulation Sp3(double lambda) =>
        Define("SP3", lambda, c => [Maximize(c.Ei + lambda * c.Sigma), .. c.Optimistic(lambda)[1..]]);

    /// <summary>Maximise EFI + λσ.</summary>
    public static Formulation Sp5(double lambda) =>
        Define("SP5", lambda, c => [Maximize(c.Ei * c.P + lambda * c.Sigma)]);

    /// <summary>Maximise EFI + λσμ.</summary>
    public static Formulation Sp6(double lambda) =>
        Define(
            "SP6",
            lambda,
            c =>
            {
                LogNumber p = c.P;
                return [Maximize(c.Ei * p + lambda * c.Sigma * Criteria.Mu(p))];
            }
        );

    /// <summary>Maximise EFI + λ(EI μ + Pσ).</summary>
    public static Formulation Sp7(double lambda) =>
        Define(
            "SP7",
            lambda,
            c =>
            {
                (LogNumber ei, LogNumber p) = (c.Ei, c.P);
                return [Maximize(ei * p + lambda * (ei * Criteria.Mu(p) + c.Sigma * p))];
            }
        );

    /// <summary>SP1 to SP8 by number. SP4 and SP8 have no lambda, and only SP2 has a least probability.</summary>
    /// <exception cref="ArgumentException">A number is out of range.</exception>
    public static Formulation Numbered(int number, double lambda, double leastProbability = 0.5) =>
        number switch
        {
            1 => Sp1(lambda),
            2 => Sp2(lambda, leastProbability),
            3 => Sp3(lambda),
            4 => Sp4,
            5 => Sp5(lambda),
            6 => Sp6(lambda),
            7 => Sp7(lambda),
            8 => Sp8,
            _ => throw new ArgumentException($"The formulations are SP1 to SP8, and there is no SP{number}."),
        };

    private static double Maximize(LogNumber criterion) => -criterion.Compressed;

    private static Formulation Define(string name, double? lambda, Func<Criteria, double[]> subproblem) =>
        lambda is null or (>= 0 and < double.PositiveInfinity)
            ? new(
                Invariant($"{name} {lambda}").TrimEnd(),
                (prediction, best) => Point.Own(subproblem(new(prediction, best)))
            )
            : throw new ArgumentException(
                Invariant($"The lambda of {name} must be finite and at least 0, not {lambda}.")
            );
}
