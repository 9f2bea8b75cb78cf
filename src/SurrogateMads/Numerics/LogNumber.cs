namespace SurrogateMads;

/// <summary>
/// A real number held as a sign and a logarithm, so that products of tail probabilities never underflow.
/// </summary>
internal readonly record struct LogNumber(double Log, int Sign = 1)
{
    public double Value => Sign * Math.Exp(Log);

    /// <summary>
    /// An increasing function of the number that is near it around 1, and still resolves it far below 1e-308.
    /// </summary>
    public double Compressed => Sign * (Log >= 0 ? 1 + Log : 1 / (1 - Log));

    public static implicit operator LogNumber(double value) => new(Math.Log(Math.Abs(value)), value < 0 ? -1 : 1);

    public static LogNumber operator *(LogNumber a, LogNumber b) => new(a.Log + b.Log, a.Sign * b.Sign);

    public static LogNumber operator +(LogNumber a, LogNumber b) =>
        a.Log < b.Log ? b + a
        : double.IsNegativeInfinity(b.Log) ? a
        : a with { Log = a.Log + Math.Log(1 + a.Sign * b.Sign * Math.Exp(b.Log - a.Log)) };
}
