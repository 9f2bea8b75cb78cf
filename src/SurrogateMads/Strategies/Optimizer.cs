using System.Diagnostics.CodeAnalysis;

namespace SurrogateMads;

/// <summary>
/// Minimises a plain function, one evaluation at a time, by folding <see cref="Mads.Ask"/> and <see cref="Mads.Tell"/>.
/// </summary>
/// <remarks>
/// An exception from the function, or a NaN, fails that point alone. One from a part of the strategy ends the run,
/// whose evaluations <see cref="Result.Before"/> then gives.
/// </remarks>
public static class Optimizer
{
    private const string Overloads = "The overloads differ in a required parameter, so no call is ambiguous.";

    /// <summary>Minimises an objective without constraints.</summary>
    /// <exception cref="ArgumentException">
    /// The problem declares other outputs, or the settings do not fit it.
    /// </exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = Overloads)]
    public static Result Minimize(
        Problem problem,
        Func<Point, double> objective,
        Stopping? stopping = null,
        Strategy? strategy = null,
        long seed = 0
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(objective);
        return problem.Outputs.Length == 1
            ? Minimize(problem, x => Outcome.Of(objective(x)), stopping, strategy, seed)
            : throw new ArgumentException(
                $"The problem declares {problem.Outputs.Length} outputs, and the function returns one."
            );
    }

    /// <summary>Minimises a blackbox that returns the problem's outputs, as <c>Outcome.Of(f, c1, c2)</c>.</summary>
    /// <exception cref="ArgumentException">The settings do not fit the problem.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = Overloads)]
    public static Result Minimize(
        Problem problem,
        Func<Point, Outcome> blackbox,
        Stopping? stopping = null,
        Strategy? strategy = null,
        long seed = 0
    )
    {
        State start = Mads.Start(problem, strategy ?? Strategies.Default, seed, stopping);
        return new(States(start, blackbox).Last());
    }

    /// <summary>
    /// The given state, then the state after each evaluation, computed as they are read. The last has stopped.
    /// </summary>
    /// <param name="state">Where to go on from. Its pending points are evaluated first.</param>
    /// <param name="blackbox">The function to minimise.</param>
    /// <param name="cancellation">
    /// Stops the run after the current evaluation. Give it a timeout to limit the time.
    /// </param>
    public static IEnumerable<State> States(
        State state,
        Func<Point, Outcome> blackbox,
        CancellationToken cancellation = default
    )
    {
        yield return state;
        while (state.StopReason is null)
        {
            if (cancellation.IsCancellationRequested)
                state = Mads.Stop(state, StopReason.Cancelled);
            else if (state.Pending.IsEmpty)
                state = Asked(state);
            if (state is { StopReason: null, Pending: [var next, ..] })
                state = Mads.Tell(state, new Evaluation(next.X, Outcome.From(blackbox, next.X)));
            yield return state;
        }
    }

    private static State Asked(State state)
    {
        try
        {
            return Mads.Ask(state).State;
        }
        catch (Exception error)
        {
            new Result(state).AttachTo(error);
            throw;
        }
    }
}
