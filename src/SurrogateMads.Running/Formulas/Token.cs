using System.Text.RegularExpressions;

namespace SurrogateMads.Running;

internal enum TokenKind
{
    Number,
    Function,
    Name,
    Label,
    Operator,
    Open,
    Close,
    Comma,
}

/// <summary>A word or a sign of a formula.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Text">Its usual spelling; a label has no quotes.</param>
/// <param name="Start">Where it begins in the formula.</param>
/// <param name="End">Where it ends.</param>
internal sealed partial record Token(TokenKind Kind, string Text, int Start, int End)
{
    private const string Word = @"(?>[\p{L}_][\p{L}\p{M}\p{N}_.]*)";

    private static readonly TokenKind[] Kinds = Enum.GetValues<TokenKind>();

    public bool IsComparison => this is { Kind: TokenKind.Operator, Text: "<" or "<=" or ">" or ">=" or "==" or "!=" };

    public static bool IsName(string word) => WholeName().IsMatch(word);

    /// <exception cref="ArgumentException">The formula is too long, or has a sign that means nothing.</exception>
    public static Token[] Split(string formula)
    {
        if (formula.Length > Limits.FormulaLength)
            throw new ArgumentException($"The formula is over the limit of {Limits.FormulaLength} characters.");
        List<Token> tokens = [];
        for (Match match = Next().Match(formula); match.Success; match = match.NextMatch())
        {
            TokenKind kind = Array.Find(Kinds, kind => match.Groups[$"{kind}"].Success);
            Group found = match.Groups[$"{kind}"];
            tokens.Add(new(kind, Usual(kind, found.Value), found.Index, found.Index + found.Length));
        }

        int end = tokens is [.., var last] ? last.End : 0;
        return formula[end..].TrimStart() is [_, ..] rest
            ? throw Fault(formula, formula.Length - rest.Length, "This sign has no meaning in a formula")
            : [.. tokens];
    }

    /// <summary>An error that shows the place.</summary>
    public static ArgumentException Fault(string formula, int position, string cause) =>
        new(
            position < formula.TrimEnd().Length
                ? $"{cause}, at {TextDecoder.Quote(formula[position..], 20)} in {TextDecoder.Quote(formula)}."
                : $"{cause}, at the end of {TextDecoder.Quote(formula)}."
        );

    private static string Usual(TokenKind kind, string text) =>
        kind == TokenKind.Label
            ? text[1..^1]
            : Numbers.WithPlainDashes(text) switch
            {
                "**" => "^",
                "=" => "==",
                "\u2264" => "<=",
                "\u2265" => ">=",
                "\u00D7" => "*",
                var plain => plain,
            };

    [GeneratedRegex(
        $$"""
            \G\s*(
              (?<Number>([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][-+\u2010-\u2014\u2212]?[0-9]+)?)
            | (?<Function>{{Word}})(?=\s*\()
            | (?<Name>{{Word}}(\[[0-9]+\])?)
            | (?<Label>["\u201C-\u201E].*?["\u201C-\u201E]|['\u2018-\u201A].*?['\u2018-\u201A])
            | (?<Operator>\*\*|[<>=!]=|&&|\|\||[-+*/^<>=\u2010-\u2014\u2212\u2264\u2265\u00D7])
            | (?<Open>\() | (?<Close>\)) | (?<Comma>,)
            )
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Next();

    [GeneratedRegex($@"\A{Word}\z")]
    private static partial Regex WholeName();
}
