namespace SurrogateMads;

/// <summary>A part of a strategy that does not suit every problem.</summary>
internal interface IRequirement
{
    /// <summary>What the problem lacks, to follow "needs"; null if nothing.</summary>
    string? Lack(Problem problem);
}

/// <summary>A part that is useless without a static surrogate.</summary>
internal interface INeedsSurrogate : IRequirement
{
    string? IRequirement.Lack(Problem problem) =>
        problem.Surrogate is null ? "a static surrogate (Problem.WithSurrogate, SURROGATE_EXE)" : null;
}

/// <summary>
/// The absence of a poll. The mesh then never changes, and the run ends when the searches have nothing new.
/// </summary>
internal sealed record NoPoll : IPoll
{
    public IReadOnlyList<Point> Directions(StepContext context) => [];
}
