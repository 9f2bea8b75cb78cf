namespace SurrogateMads;

/// <summary>What a search, a poll or an ordering may use during one step.</summary>
/// <remarks>It lives for that step alone: do not keep it, or share it between threads.</remarks>
public sealed class StepContext
{
    internal StepContext(State state) => (State, Random) = (state, new RandomSource(state.RandomPosition));

    /// <summary>The state when the step began.</summary>
    public State State { get; }

    /// <summary>The main poll centre: the feasible incumbent if there is one, else the infeasible one.</summary>
    public Trial Centre => State.Barrier.Centre!;

    /// <summary>The run's random numbers. A part that uses no others is reproducible from the seed.</summary>
    public RandomSource Random { get; }

    internal Problem Problem => State.Problem;

    internal Mesh Mesh => State.Mesh;

    /// <summary>The number of free variables.</summary>
    internal int Dimension => Problem.Free.Length;

    /// <summary>Coordinates around a trial, in which the frame is the box from -1 to 1.</summary>
    internal Chart FrameChart(Trial centre) => new(Problem, centre.X, Mesh.Frame);

    /// <summary>The state, with what the step has drawn.</summary>
    internal State Close() => State with { RandomPosition = Random.Position };
}
