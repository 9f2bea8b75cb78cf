namespace SurrogateMads.Studies;

/// <summary>How one solver's evaluations compare with the fewest on each problem (Dolan and Moré, 2002).</summary>
/// <remarks>Immutable.</remarks>
public sealed class PerformanceProfile
{
    private PerformanceProfile(string solver, IEnumerable<double> ratios) =>
        (Solver, Ratios) = (solver, [.. ratios.Order()]);

    /// <summary>What tables call the solver.</summary>
    public string Solver { get; }

    /// <summary>Each run's ratio, in rising order; infinite for a run that never met the tolerance.</summary>
    public ImmutableArray<double> Ratios { get; }

    /// <summary>Each solver's profile. A run is compared with the quickest of all the runs on its problem.</summary>
    /// <exception cref="ArgumentException">The tolerance is not one of <see cref="Scoring.Tolerances"/>.</exception>
    public static ImmutableArray<PerformanceProfile> Compare(IEnumerable<Scorecard> solvers, double tolerance)
    {
        int level = Scoring.Level(tolerance);
        Scorecard[] cards = [.. solvers];
        var fewest = cards
            .SelectMany(card => card.Scores)
            .GroupBy(score => score.Problem)
            .ToDictionary(runs => runs.Key, runs => runs.Min(score => score.Hits[level]));
        return [.. cards.Select(card => new PerformanceProfile(card.Solver, card.Scores.Select(Ratio)))];

        double Ratio(Score score) => (double?)score.Hits[level] / fewest[score.Problem] ?? double.PositiveInfinity;
    }

    /// <summary>The share of runs that met the tolerance within this multiple of the fewest evaluations.</summary>
    public double At(double ratio) => (double)Ratios.Count(r => double.IsFinite(r) && r <= ratio) / Ratios.Length;
}
