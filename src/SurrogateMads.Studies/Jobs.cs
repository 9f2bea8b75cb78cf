using System.Collections.Concurrent;

namespace SurrogateMads.Studies;

/// <summary>Runs numbered jobs on several threads.</summary>
internal static class Jobs
{
    // Runs differ greatly in length, so a worker takes one at a time.
    public static void Run(int count, int workers, Action<int> run, CancellationToken cancellation) =>
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = cancellation },
            run
        );
}
