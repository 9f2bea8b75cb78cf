using FsCheck.Xunit;

namespace SurrogateMads.Tests;

/// <summary>A property with a fixed seed, and with generators and shrinkers for our own types.</summary>
public sealed class SeededAttribute : PropertyAttribute
{
    public SeededAttribute() => (Replay, QuietOnSuccess, Arbitrary) = ("2019,7", true, [typeof(Generators)]);
}
