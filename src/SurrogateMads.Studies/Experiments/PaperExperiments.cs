using static System.Math;

namespace SurrogateMads.Studies;

/// <summary>
/// The papers' experiments on analytic problems. Their simulators are separate programs, and are not here.
/// </summary>
internal static class PaperExperiments
{
    /// <summary>On the same mesh and poll as the statistical strategies, so that only the search differs.</summary>
    private static readonly Strategy[] Baselines =
    [
        Strategies.Ensemble with { Name = "no search", Searches = [] },
        Strategies.Ensemble with { Name = "quad search", Searches = [Searches.Quadratic] },
    ];

    public static IEnumerable<Experiment> Strawman(StudyOptions options) =>
        from example in new[]
        {
            (Test: Examples.Oscillator, Minimizer: (PI - Atan(2 / (5 * PI))) / (5 * PI)),
            (Test: Examples.SymmetricTrap, Minimizer: (Sqrt(7) - 2) / 3),
        }
        let test = example.Test
        let reference = new Reference(test.Problem.Starts.Min(test.ObjectiveAt), test.ObjectiveAt([example.Minimizer]))
        select Contest.Of(
            test.Name,
            [Strategies.Strawman, Strategies.Smf],
            options.SeedsOr(quick: 1, full: 20).Select(seed => (test, (Func<Reference>)(() => reference), seed)),
            [3, 5, 10, 25, 50]
        );

    public static IEnumerable<Experiment> Formulations(StudyOptions options) =>
        [
            Contest.Of(
                "formulations",
                [.. Baselines, .. WithEachFormulation(Strategies.Dynatree, options)],
                Analytic(
                    options.IsFull
                        ? Suites.Constrained
                        : Suites.Constrained.Only("SNAKE", "HS19", "HS24", "HS36", "HS37", "HS73"),
                    options
                ),
                options.IsFull ? [10, 25, 50, 100] : [10, 25]
            ),
        ];

    public static IEnumerable<Experiment> Ensembles(StudyOptions options) =>
        [
            Contest.Of(
                "ensembles",
                [
                    .. Baselines,
                    Strategies.Kriging,
                    .. new[] { Strategies.Ensemble, Strategies.EnsembleNonsmooth }.SelectMany(strategy =>
                        WithEachFormulation(strategy, options)
                    ),
                ],
                Analytic(
                    Suites.Constrained.Only(
                        options.IsFull
                            ? ["G2", "HS19", "HS83", "HS114", "MAD6", "PENTAGON", "SNAKE"]
                            : ["HS19", "HS83", "SNAKE"]
                    ),
                    options
                ),
                options.IsFull ? [25, 100, 400, 1200] : [10, 25]
            ),
        ];

    public static IEnumerable<Experiment> HierarchicalGp(StudyOptions options) =>
        [
            Contest.Of(
                "hierarchical-gp",
                [Strategies.Mads, Strategies.Kriging, Strategies.HierarchicalGp],
                Suites.Multimodal,
                options.SeedsOr(quick: 1, full: 3),
                options.IsFull ? [10, 25, 50, 100] : [10, 25]
            ),
        ];

    /// <summary>The suite's problems, with HS114 in the papers' form, which has the same best value.</summary>
    private static IEnumerable<(TestProblem, Func<Reference>, long)> Analytic(Suite suite, StudyOptions options) =>
        from seed in options.SeedsOr(quick: 1, full: 1)
        from own in suite.Problems
        let test = own.Name == "HS114" ? Constrained.PapersHs114 : own
        select (test, (Func<Reference>)(() => suite.ReferenceOf(own.Name)), seed);

    /// <summary>All 23 formulations, or in the quick size each of the eight subproblems once.</summary>
    private static IEnumerable<Strategy> WithEachFormulation(Strategy strategy, StudyOptions options) =>
        from formulation in options.IsFull
            ? SurrogateMads.Formulations.All
            : Enumerable.Range(1, 8).Select(number => SurrogateMads.Formulations.Numbered(number, 0.1))
        select strategy.WithFormulation(formulation) with
        {
            Name = $"{strategy.Name} {formulation.Name}",
        };
}
