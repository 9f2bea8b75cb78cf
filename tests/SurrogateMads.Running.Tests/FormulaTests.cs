using System.Text;
using FsCheck;
using FsCheck.Xunit;

namespace SurrogateMads.Running.Tests;

public class FormulaTests
{
    private static readonly Quantities Names = new([
        Variable.Real(name: "x"),
        Variable.Real(name: "true_in"),
        Variable.Choice(["air", "iron powder"], "core"),
    ]);

    private static readonly string[] Pieces =
    [
        .. "x true_in core pi 2 .5 1e3 1D-2 + - * / ^ ** ( ( ) ) , < <= = != && || sqrt( max( if( \"air\" ' # [ } : %e"
            .Split(' '),
        " ",
        "{{",
        "}}",
        "\n",
    ];

    private static double ValueOf(string formula) => Names.Parse(formula).At([3, 4, 1]);

    [Theory]
    [InlineData("1/2", 0.5)]
    [InlineData("2*x^2 + 1", 19)]
    [InlineData("-x^2", -9)]
    [InlineData("2^-1*x", 1.5)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**2**1**5", 4)]
    [InlineData("(2^3)^2 - 2^(1+1)", 60)]
    [InlineData("8/4/2 - 1 - -+x", 3)]
    [InlineData("1.5D-3*1e3 + 2147483647*2", 4294967295.5)]
    [InlineData("sqrt(x^2 + true_in^2) + ABS(-1)", 6)]
    [InlineData("log(exp(2)) + log10(1000) + cos(pi)", 4)]
    [InlineData("min(x, 7, 2) + max(2^2, x)", 6)]
    [InlineData("if(core == \"iron powder\", 10, 20) + if('air' = core, 1, 2)", 12)]
    [InlineData("if(x < 1 || x >= 3 && true_in != 4, 1, 0)", 0)]
    [InlineData("x \u2212 1e\u22121 \u00D7 10", 2)]
    [InlineData("max(sqrt(-1), 1)", double.NaN)]
    [InlineData("if(sqrt(-1) > 0, 1, 2)", double.NaN)]
    [InlineData("1/0", double.PositiveInfinity)]
    public void A_formula_means_what_an_engineer_expects(string formula, double expected) =>
        Assert.Equal(expected, ValueOf(formula), 1e-12);

    [Theory]
    [InlineData("tru_in + 1", "'tru_in' is not a variable or an earlier output. Did you mean true_in?")]
    [InlineData("sqr(x)", "'sqr' is not a function. Did you mean sqrt?")]
    [InlineData("2 x", "An operator such as * is missing, at 'x'")]
    [InlineData("1,5 * x", "the decimal mark is a point")]
    [InlineData("(x + 1", "A bracket is not closed, at the end")]
    [InlineData("x + * 2", "A value is missing, at '* 2'")]
    [InlineData("sqrt(x, 2)", "sqrt takes 1 argument, not 2")]
    [InlineData("2 * core", "core is a choice, and no number")]
    [InlineData("core == \"iron\"", "'iron' is not a label of core")]
    [InlineData("1 < x < 2", "chain of comparisons")]
    [InlineData("System.IO.File.Delete('a')", "A label can only be compared")]
    [InlineData("x; 1", "This sign has no meaning")]
    public void A_wrong_formula_is_refused_with_its_place(string formula, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => Names.Parse(formula)).Message);

    [Fact]
    public void Nesting_and_length_work_up_to_their_limits_and_are_refused_beyond()
    {
        Assert.Equal(3, ValueOf(Nested(32, "x")));
        Assert.Equal(6000, ValueOf(string.Join('+', Enumerable.Repeat("x", 2000))));
        Assert.Equal(-3, ValueOf(new string('-', 3999) + "x"));
        Assert.Contains("limit of 32", Refusal(Nested(33, "x")));
        Assert.Contains("limit of 32", Refusal(string.Join('^', Enumerable.Repeat("x", 99))));
        Assert.Contains("limit of 4000", Refusal(Nested(1_000_000, "x")));

        // NCalc alone would try 4^32 ways to read this.
        Assert.Contains("A value is missing", Refusal(Nested(32, "*")));

        static string Nested(int depth, string core) => new string('(', depth) + core + new string(')', depth);

        static string Refusal(string formula) => Assert.Throws<ArgumentException>(() => Names.Parse(formula)).Message;
    }

    [Property(Replay = "3,5", MaxTest = 300)]
    public void A_random_tree_has_the_value_that_its_operations_give(int seed)
    {
        var random = new Random(seed);
        var (text, value, _) = Tree(4);

        Assert.Equal(value, ValueOf(text));

        // Brackets are written only where precedence needs them.
        (string Text, double Value, int Level) Tree(int depth)
        {
            if (depth == 0)
                return random.Next(2) == 0 ? ("x", 3, 4) : ("0.5", 0.5, 4);
            var (a, b) = (Tree(depth - 1), Tree(random.Next(depth)));
            return random.Next(6) switch
            {
                0 => ($"{a.Text} + {At(1, b)}", a.Value + b.Value, 0),
                1 => ($"{a.Text}-{At(1, b)}", a.Value - b.Value, 0),
                2 => ($"{At(1, a)}*{At(2, b)}", a.Value * b.Value, 1),
                3 => ($"{At(1, a)} / {At(2, b)}", a.Value / b.Value, 1),
                4 => ($"-{At(2, a)}", -a.Value, 2),
                _ => ($"{At(4, a)}^{At(2, b)}", Math.Pow(a.Value, b.Value), 3),
            };
        }

        static string At(int level, (string Text, double, int Level) tree) =>
            tree.Level >= level ? tree.Text : $"({tree.Text})";
    }

    [Property(Replay = "7,9", MaxTest = 3000, EndSize = 12)]
    public void Any_text_is_a_formula_or_is_refused(byte[] picks, UnicodeString noise, bool isNoisy)
    {
        string text = TextOf(picks) + (isNoisy ? noise.Get : "");

        Assert.True(Record.Exception(() => ValueOf(text)) is null or ArgumentException { ParamName: null }, text);
    }

    [Property(Replay = "21,23", MaxTest = 3000, EndSize = 12)]
    public void Any_bytes_are_a_template_or_name_a_line(byte[] before, byte[] picks, byte[] after)
    {
        byte[] bytes = [.. before, .. Encoding.UTF8.GetBytes($"{{{{{TextOf(picks)}}}}}"), .. after];

        Exception? error = Record.Exception(() => Template.OfFile("deck", bytes, Names).TextAt([3, 4, 1]));

        Assert.True(error is null or InputFileException { Diagnostic: { File: "deck", Line: > 0 } }, $"{error}");
    }

    private static string TextOf(byte[] picks) => string.Concat(picks.Select(k => Pieces[k % Pieces.Length]));
}
