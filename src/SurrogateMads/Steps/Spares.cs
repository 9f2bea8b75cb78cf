namespace SurrogateMads;

/// <summary>
/// Points that a waiting search will probably want next, which idle workers take before any poll point.
/// </summary>
/// <param name="Points">Computed only if a worker is idle.</param>
/// <param name="Anchor">The evaluated point through which their mesh is laid.</param>
internal sealed record Spares(Lazy<Point[]> Points, Point Anchor)
{
    public string Origin { get; init; } = "";

    /// <summary>How many have been offered.</summary>
    public int Taken { get; private init; }

    /// <summary>The state with the next new one at the head of its queue, if there is one.</summary>
    public static State Offer(State state)
    {
        while (state.Spares is { } spares && spares.Taken < spares.Points.Value.Length)
        {
            var admitted = Gate.Admit(state, [spares.Points.Value[spares.Taken]], spares.Origin, spares.Anchor);
            state = state with { Spares = spares with { Taken = spares.Taken + 1 } };
            if (admitted.Count > 0)
                return Gate.Offer(state, admitted, isDroppable: true, isUrgent: true).State;
        }

        return state;
    }
}
