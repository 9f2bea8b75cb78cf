namespace SurrogateMads;

/// <summary>The typical sizes of a problem's variables, which stand in for every absolute tolerance.</summary>
internal static class Scales
{
    /// <summary>A start this small, as from a run that converged to 0, would give a mesh that underflows.</summary>
    private const double Underflowing = 1e-280;

    /// <summary>
    /// A tenth of the range; else of the start's magnitude, or failing that of its distance to a bound. A variable
    /// that offers no scale borrows the median of the others', so that rescaling the whole problem changes nothing.
    /// </summary>
    public static double[] InitialFrame(Problem problem, Point start)
    {
        double[] own = Vec.Of(problem.Dimension, i => OwnFrame(problem.Variables[i], start[i]));
        double[] known = [.. problem.Free.Select(i => own[i]).Where(size => size > 0).Order()];
        double borrowed = known.Length > 0 ? known[known.Length / 2] : 1;
        return Vec.Of(
            own.Length,
            i =>
                problem.Variables[i].IsFixed
                    ? 0
                    : Math.Max(
                        own[i] == 0 ? borrowed
                            : problem.Variables[i] is { IsBounded: false, InitialFrameSize: null }
                                ? Math.Clamp(borrowed, own[i] / 3, own[i] * 3)
                            : own[i],
                        problem.Variables[i].Granularity
                    )
        );
    }

    /// <summary>The point that stands in for a start: the middle of the bounds, else the value nearest to 0.</summary>
    public static Point Middle(Problem problem) =>
        Point.Own([.. problem.Variables.Select(v => v.Nearest(v.IsBounded ? v.Lower / 2 + v.Upper / 2 : 0))]);

    /// <summary>
    /// People write 1e9 or 1e20 for "no bound". Such a bound says nothing of scale when the start is far smaller.
    /// </summary>
    private static bool HasRange(Variable variable, double start) =>
        variable.IsBounded && (start == 0 || variable.Upper - variable.Lower < 1e4 * Math.Max(1, Math.Abs(start)));

    private static double OwnFrame(Variable variable, double start)
    {
        if (variable.InitialFrameSize is { } given)
            return given;
        if (HasRange(variable, start))
            return (variable.Upper - variable.Lower) / 10;
        double toBound = Math.Min(start - variable.Lower, variable.Upper - start);
        return (
                Math.Abs(start) > Underflowing ? Math.Abs(start)
                : double.IsFinite(toBound) && toBound > Underflowing ? toBound
                : 0
            ) / 10;
    }
}
