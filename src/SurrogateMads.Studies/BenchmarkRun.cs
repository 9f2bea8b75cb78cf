namespace SurrogateMads.Studies;

/// <summary>What a benchmark keeps of one run. Immutable, and compared by value.</summary>
/// <param name="Score">The problem, and the evaluation that first met each tolerance.</param>
/// <param name="Seed">The run's seed.</param>
/// <param name="Best">The least objective that is feasible to <see cref="Scoring.Feasibility"/>, or null.</param>
/// <param name="Evaluations">The number of blackbox calls.</param>
/// <param name="Seconds">The wall-clock time, the blackbox's included.</param>
public sealed record BenchmarkRun(Score Score, long Seed, double? Best, int Evaluations, double Seconds);
