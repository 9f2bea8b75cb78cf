namespace SurrogateMads;

/// <summary>
/// An objective, or one side of a constraint, as a number that is better the less it is: Sign (value - Limit).
/// </summary>
/// <param name="Output">What it means.</param>
/// <param name="Position">Its place among the blackbox's outputs; unused for a cheap one.</param>
/// <param name="Sign">1, or -1 for a lower limit or a maximised objective.</param>
/// <param name="Limit">The limit, or 0 for an objective.</param>
internal sealed record Response(Output Output, int Position, int Sign, double Limit)
{
    public bool IsCheap => Output.Formula is not null;

    public bool IsExtreme => Output.Kind == OutputKind.ExtremeBarrier;

    /// <summary>The responses of these outputs, in order.</summary>
    public static IEnumerable<Response> Of(IEnumerable<Output> outputs)
    {
        int position = 0;
        foreach (Output output in outputs)
        {
            if ((output.IsConstraint || output.Kind == OutputKind.Objective) && double.IsFinite(output.Upper))
                yield return new(output, position, output.IsMaximized ? -1 : 1, output.Upper);
            if (double.IsFinite(output.Lower))
                yield return new(output, position, -1, output.Lower);
            position += output.Formula is null ? 1 : 0;
        }
    }

    /// <summary>Why its formula throws at this point, or null.</summary>
    public string? FaultAt(Point x) => IsCheap ? (Computed(x) as Outcome.Failure)?.Reason : null;

    /// <summary>Its value, from the blackbox's outputs or its formula; NaN if that throws.</summary>
    public double At(Point x, Point outputs) =>
        Sign
        * (
            (
                !IsCheap ? outputs[Position]
                : Computed(x) is Outcome.Success([var value]) ? value
                : double.NaN
            ) - Limit
        );

    private Outcome Computed(Point x) => Outcome.From(at => Outcome.Of(Output.Formula!(at)), x);
}
