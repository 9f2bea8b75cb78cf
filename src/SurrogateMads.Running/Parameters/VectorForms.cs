using System.Globalization;
using System.Text.RegularExpressions;

namespace SurrogateMads.Running;

/// <summary>The ways to write one value for each variable: <c>( 1 2 - )</c>, <c>* 5</c>, <c>0-4 1.5</c>.</summary>
internal static partial class VectorForms
{
    /// <summary>Whether the value is a file's name, and no vector.</summary>
    public static bool NamesFile(Entry entry) =>
        entry.Values is [[not ('(' or '[' or '*'), ..] lone]
        && !lone.TrimStart('r', 'R').Split(',').All(part => entry.Phrase == "-" || Numbers.Parse(part) is not null);

    /// <summary>The values, with brackets and a star as words of their own. Commas make a list.</summary>
    /// <param name="entry">The line.</param>
    /// <param name="mayBePair">Whether 1,5 without brackets is two numbers. If not, it stays, and fails as one.</param>
    public static string[] Words(Entry entry, bool mayBePair = false)
    {
        string text = Numbers.WithPlainDashes(string.Join(' ', entry.Values)).Replace('[', '(').Replace(']', ')');
        string[] words = Split(text);
        string[] listed = [.. words.Skip(Array.IndexOf(words, "(") + 1).Where(word => word is not ("(" or ")"))];
        if (
            Array.Find(listed, word => DecimalComma().IsMatch(word)) is { } doubtful
            && (listed.Length > 1 || !(mayBePair || text.Contains('(')))
        )
            throw entry.Error(
                $"{TextDecoder.Quote(doubtful)} is not a number. The decimal mark is a point; after a comma between "
                    + "entries, put a blank."
            );
        if (!text.Contains(','))
            return words;
        return EmptyEntry().IsMatch(text)
            ? throw entry.Error("An entry between commas is empty. A dash leaves one unset.")
            : Split(text.Contains('(') ? text.Replace(',', ' ') : $"({text.Replace(',', ' ')})");
    }

    /// <summary>The word for each variable that the form sets.</summary>
    public static IEnumerable<(int Index, string Word)> Read(Entry entry, string[] words, int dimension)
    {
        IEnumerable<(int Index, string Word)> cells = words switch
        {
            ["(", .. var list, ")"] when list.Length == dimension => list.Index(),
            ["(", .. var list, ")"] => throw entry.Error(
                $"The vector has {list.Length} entries, and DIMENSION is {dimension}."
                    + (entry.Phrase.Contains(',') ? " A comma separates entries; the decimal mark is a point." : "")
            ),
            ["(", ..] => throw entry.Error("The vector must end with its closing bracket, on the same line."),
            [not "*"] or ["*", _] => Enumerable.Repeat(words[^1], dimension).Index(),
            [var range, var word] when Indices(entry, range, dimension) is { } indices => indices.Select(index =>
                (index, word)
            ),
            _ => throw entry.Error("Write a vector as ( 1 2 3 ), as * 5 for all variables, or as 0-2 5 for some."),
        };
        return cells.Where(cell => !IsUnset(cell.Word));
    }

    public static bool IsUnset(string word) => word == "-" || Numbers.Parse(word) is double.NaN;

    /// <summary>The indices that <c>3</c> or <c>0-4</c> names, or null if the word has another form.</summary>
    public static IEnumerable<int>? Indices(Entry entry, string word, int dimension)
    {
        string[] ends = word.Split('-', 2);
        if (Index(ends[0]) is not { } first || Index(ends[^1]) is not { } last)
            return null;
        return first <= last && last < dimension
            ? Enumerable.Range(first, last - first + 1)
            : throw entry.Error($"{word} is not an index or a rising range within 0-{dimension - 1}.");
    }

    public static int? Index(string word) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int index) ? index : null;

    private static string[] Split(string text) =>
        text.Replace("(", " ( ")
            .Replace(")", " ) ")
            .Replace("*", " * ")
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex("^[-+rR]?[0-9]*,[0-9]+([eEdD][-+]?[0-9]+)?[,;]?$")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(", *,")]
    private static partial Regex EmptyEntry();
}
