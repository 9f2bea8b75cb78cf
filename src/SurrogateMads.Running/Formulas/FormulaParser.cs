using System.Globalization;
using System.Text;
using NCalc;
using NCalc.Factories;

namespace SurrogateMads.Running;

/// <summary>Has NCalc parse a formula as engineers write it. Each name in the tree is the index of a token.</summary>
/// <remarks>
/// To NCalc ^ is exclusive or, an exponent has no sign, and some words are dates, keywords or GUIDs. On a fault within
/// brackets it backtracks for a time exponential in their depth. So it only gets text that is known to parse.
/// </remarks>
internal sealed class FormulaParser
{
    private readonly string formula;
    private readonly StringBuilder text = new();
    private readonly Stack<Bracket> brackets = [];
    private bool wantsOperand = true,
        isNegated;

    private FormulaParser(string formula) => this.formula = formula;

    private enum Bracket
    {
        Group,
        Arguments,

        /// <summary>One that the user has not written, around an exponent.</summary>
        Exponent,
    }

    /// <exception cref="ArgumentException">The tokens make no formula, or one that is nested too deeply.</exception>
    public static LogicalExpression Parse(string formula, Token[] tokens)
    {
        var parser = new FormulaParser(formula);
        for (int k = 0; k < tokens.Length; k++)
            if (parser.wantsOperand)
                parser.AddOperand(tokens[k], k, isCall: k > 0 && tokens[k - 1].Kind == TokenKind.Function);
            else
                parser.AddOperator(tokens[k]);
        if (parser.wantsOperand)
            throw tokens is [] ? new("The formula is empty.") : parser.Fault(formula.Length, "A value is missing");
        parser.CloseExponents();
        return parser.brackets.Count > 0
            ? throw parser.Fault(formula.Length, "A bracket is not closed")
            : LogicalExpressionFactory.Create(parser.text.ToString(), cultureInfo: CultureInfo.InvariantCulture);
    }

    public static int IndexOf(Identifier name) => int.Parse(name.Name.AsSpan(1), CultureInfo.InvariantCulture);

    private void AddOperand(Token token, int index, bool isCall)
    {
        if (token is { Kind: TokenKind.Operator, Text: "+" or "-" })
        {
            isNegated ^= token.Text == "-";
            return;
        }

        text.Append(isNegated ? "-" : "");
        isNegated = false;
        switch (token.Kind)
        {
            case TokenKind.Open:
                Open(isCall ? Bracket.Arguments : Bracket.Group, token);
                break;
            case TokenKind.Number or TokenKind.Name or TokenKind.Label or TokenKind.Function:
                text.Append('z').Append(index);
                wantsOperand = token.Kind == TokenKind.Function;
                break;
            default:
                throw Fault(token.Start, "A value is missing");
        }
    }

    private void AddOperator(Token token)
    {
        wantsOperand = token.Kind != TokenKind.Close;
        if (token is { Kind: TokenKind.Operator, Text: "^" })
        {
            text.Append("**");
            Open(Bracket.Exponent, token);
            return;
        }

        CloseExponents();
        string? fault = token.Kind switch
        {
            TokenKind.Operator => null,
            TokenKind.Close => brackets.TryPop(out _) ? null : "This bracket was not opened",
            TokenKind.Comma when brackets.TryPeek(out Bracket open) && open == Bracket.Arguments => null,
            TokenKind.Comma => "A comma only parts a function's arguments, and the decimal mark is a point",
            _ => "An operator such as * is missing",
        };
        text.Append(fault is null ? $" {token.Text} " : throw Fault(token.Start, fault));
    }

    private void Open(Bracket bracket, Token token)
    {
        if (brackets.Count == Limits.FormulaNesting)
            throw Fault(token.Start, $"Brackets and powers are nested over the limit of {Limits.FormulaNesting}");
        brackets.Push(bracket);
        text.Append('(');
    }

    private void CloseExponents()
    {
        for (; brackets.TryPeek(out Bracket open) && open == Bracket.Exponent; brackets.Pop())
            text.Append(')');
    }

    private ArgumentException Fault(int position, string cause) => Token.Fault(formula, position, cause);
}
