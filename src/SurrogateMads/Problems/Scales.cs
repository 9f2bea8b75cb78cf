namespace SurrogateMads;

/// <summary>The typical sizes of a problem's variables, which stand in for every absolute tolerance.</summary>
internal static class Scales
{
    /// <summary>A start this small, as from a run that converged to 0, would give a mesh that underflows.</summary>
    private const double Underflowing = 1e-280;

    /// <summary>
    /// The ratios of the bounds that make a scale logarithmic: with a low start, and with none.
    /// </summary>
    private const double Decades = 1e3,
        DecadesAlone = 1e5;

    /// <summary>
    /// A start is low within this share of the decades, or of the range. A higher one shows a small lower bound to mean
    /// only "positive".
    /// </summary>
    private const double LowInDecades = 0.75,
        LowInRange = 0.005;

    /// <summary>The first frame of a logarithm without an upper bound.</summary>
    private const double OpenFrame = 0.5;

    public static Ruler RulerOf(Variable variable, double? start)
    {
        if (variable is not { Scale: VariableScale.Automatic, Granularity: 0, InitialFrameSize: null })
            return new(variable.Scale == VariableScale.Logarithmic);

        // People write 1e20 for "no bound".
        (double lower, double upper) = (variable.Lower, variable.Upper);
        bool spansDecades = lower > 0 && upper < 1e19 && upper >= (start is null ? DecadesAlone : Decades) * lower;
        return new(spansDecades && (start is null || IsLow(start.Value, lower, upper)));
    }

    /// <summary>
    /// A tenth of the range; else of the start's magnitude, or failing that of its distance to a bound. A variable
    /// that offers no scale borrows the median of the others', so that rescaling the whole problem changes nothing.
    /// </summary>
    public static double[] InitialFrame(Problem problem, Point start)
    {
        double[] own = Vec.Of(problem.Dimension, i =>
            problem.IsLogarithmic(i) ? 0 : OwnFrame(problem.Variables[i], start[i])
        );
        double[] known = [.. problem.Free.Select(i => own[i]).Where(size => size > 0).Order()];
        double borrowed = known.Length > 0 ? known[known.Length / 2] : 1;
        return Vec.Of(own.Length, i => problem.Variables[i].IsFixed ? 0 : problem.FirstFrame?[i] ?? Frame(i));

        double Frame(int i)
        {
            Variable variable = problem.Variables[i];
            if (problem.IsLogarithmic(i))
                return Math.Max(LogFrame(variable, start[i]), Math.Log(1 + variable.Granularity / variable.Upper));
            bool isGuess = variable is { IsBounded: false, InitialFrameSize: null };
            double size = isGuess ? Math.Clamp(borrowed, own[i] / 3, own[i] * 3) : own[i];
            return Math.Max(own[i] == 0 ? borrowed : size, variable.Granularity);
        }
    }

    /// <summary>The point that stands in for a start: the middle of the bounds, else the value nearest to 0.</summary>
    public static Point Middle(Problem problem) =>
        problem.Rested([.. problem.Variables.Select((v, i) => v.MiddleOn(problem.RulerOf(i)))]);

    private static bool IsLow(double start, double lower, double upper) =>
        start < LowInRange * upper || Math.Log(start / lower) <= LowInDecades * Math.Log(upper / lower);

    private static double LogFrame(Variable variable, double start) =>
        variable switch
        {
            { InitialFrameSize: { } given } => Math.Max(Math.Log(1 + given / start), 1e-15),
            { IsBounded: true } => (Math.Log(variable.Upper) - Math.Log(variable.Lower)) / 10,
            _ => OpenFrame,
        };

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
