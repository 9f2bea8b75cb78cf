namespace SurrogateMads.Running;

/// <summary>The only functions that a formula can call.</summary>
internal static class Functions
{
    public static ImmutableDictionary<string, (int Least, int Most, Func<double[], double> Of)> All { get; } =
        new Dictionary<string, (int, int, Func<double[], double>)>
        {
            ["sqrt"] = Unary(Math.Sqrt),
            ["exp"] = Unary(Math.Exp),
            ["log"] = Unary(Math.Log),
            ["ln"] = Unary(Math.Log),
            ["log10"] = Unary(Math.Log10),
            ["abs"] = Unary(Math.Abs),
            ["sign"] = Unary(x => double.IsNaN(x) ? x : Math.Sign(x)),
            ["floor"] = Unary(Math.Floor),
            ["ceil"] = Unary(Math.Ceiling),
            ["round"] = Unary(x => Math.Round(x, MidpointRounding.AwayFromZero)),
            ["sin"] = Unary(Math.Sin),
            ["cos"] = Unary(Math.Cos),
            ["tan"] = Unary(Math.Tan),
            ["asin"] = Unary(Math.Asin),
            ["acos"] = Unary(Math.Acos),
            ["atan"] = Unary(Math.Atan),
            ["sinh"] = Unary(Math.Sinh),
            ["cosh"] = Unary(Math.Cosh),
            ["tanh"] = Unary(Math.Tanh),
            ["atan2"] = Binary(Math.Atan2),
            ["hypot"] = Binary(double.Hypot),
            ["pow"] = Binary(Math.Pow),
            ["mod"] = Binary((x, y) => x - y * Math.Floor(x / y)),

            // Enumerable.Max would skip a NaN.
            ["min"] = (2, int.MaxValue, x => x.Aggregate(Math.Min)),
            ["max"] = (2, int.MaxValue, x => x.Aggregate(Math.Max)),
            ["if"] = (3, 3, x => double.IsNaN(x[0]) ? x[0] : x[x[0] != 0 ? 1 : 2]),
        }.ToImmutableDictionary(StringComparer.OrdinalIgnoreCase);

    private static (int, int, Func<double[], double>) Unary(Func<double, double> f) => (1, 1, x => f(x[0]));

    private static (int, int, Func<double[], double>) Binary(Func<double, double, double> f) =>
        (2, 2, x => f(x[0], x[1]));
}
