namespace SurrogateMads;

/// <summary>What one call of a blackbox gave: <see cref="Success"/> or <see cref="Failure"/>.</summary>
/// <remarks>Immutable, and compared by value.</remarks>
public abstract record Outcome
{
    private Outcome() { }

    /// <summary>A success with these outputs, in the order of <see cref="Problem.Outputs"/>.</summary>
    public static Outcome Of(params ReadOnlySpan<double> values) => new Success(Point.Of(values));

    /// <summary>Calls a blackbox. An exception becomes a failure with its message.</summary>
    public static Outcome From(Func<Point, Outcome> blackbox, Point x)
    {
        ArgumentNullException.ThrowIfNull(blackbox);
        try
        {
            return blackbox(x) ?? new Failure("The blackbox returned null.");
        }
        catch (Exception exception)
        {
            return new Failure(exception.Message);
        }
    }

    /// <summary>The blackbox gave its outputs.</summary>
    /// <param name="Values">One value for each of <see cref="Problem.Outputs"/>. Infinity is a legal value.</param>
    public sealed record Success(Point Values) : Outcome;

    /// <summary>The blackbox gave nothing usable: the point violates a hidden constraint.</summary>
    /// <param name="Reason">The cause, in words.</param>
    public sealed record Failure(string Reason) : Outcome;
}
