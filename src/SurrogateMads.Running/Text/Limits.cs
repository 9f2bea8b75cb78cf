namespace SurrogateMads.Running;

/// <summary>Sizes far above real use, past which input is refused before it can exhaust memory.</summary>
internal static class Limits
{
    public const int FileBytes = 16 << 20;

    public const int Dimension = 5_000;

    public const int Outputs = 100_000;

    /// <summary>For the start points, and for one Latin hypercube.</summary>
    public const int Points = 10_000;

    public const int Workers = 4_096;

    /// <summary>What is kept of each stream of one call.</summary>
    public const int StreamBytes = 4 << 20;

    /// <summary>A call that prints this much on one stream is taken never to stop.</summary>
    public const int FloodBytes = 64 << 20;
}
