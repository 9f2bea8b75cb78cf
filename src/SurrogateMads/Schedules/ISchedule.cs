namespace SurrogateMads;

/// <summary>
/// Decides which member of a <see cref="Portfolio"/> proposes next. An implementation is an immutable value.
/// </summary>
public interface ISchedule
{
    /// <summary>What a strategy's tree calls it.</summary>
    string Name => GetType().Name;

    /// <summary>Whether the portfolio is called again before the poll, though the last member has finished.</summary>
    bool DefersPoll => false;

    /// <summary>
    /// The members' positions, in the order in which they are asked. One with no point passes to the next.
    /// </summary>
    IEnumerable<int> Turns(ImmutableArray<PortfolioMember> members, State state);

    /// <summary>
    /// The schedule after the member at a position has made a suggestion that costs so many evaluations.
    /// </summary>
    ISchedule After(
        ImmutableArray<PortfolioMember> members,
        State state,
        int position,
        Suggestion suggestion,
        double cost
    ) => this;
}
