using System.Text;

namespace SurrogateMads.Running;

/// <summary>The user's options for sbatch.</summary>
internal static class SbatchArguments
{
    /// <summary>The short forms of <see cref="Reserved"/>.</summary>
    private const string ReservedLetters = "JaMWhV";

    /// <summary>The short options that take no value, so that another may follow in the same word.</summary>
    private static readonly char[] Flags = [.. "HOQsv"];

    /// <summary>These would rename the job, multiply it, hide it from squeue, block, or submit nothing.</summary>
    private static readonly string[] Reserved =
        ["--job-name", "--array", "--clusters", "--wait", "--wrap", "--test-only", "--help", "--usage", "--version"];

    /// <summary>Splits on blanks outside quotes, and removes the quotes. Nothing is expanded.</summary>
    public static ImmutableArray<string> Split(string text)
    {
        List<string> words = [];
        var word = new StringBuilder();
        char? quote = null;
        foreach (char c in text + " ")
        {
            if (c == quote || (quote is null && c is '"' or '\''))
                quote = quote is null ? c : null;
            else if (quote is not null || !char.IsWhiteSpace(c))
                word.Append(c);
            else if (word.Length > 0)
            {
                words.Add(word.ToString());
                word.Clear();
            }
        }

        return quote is null ? [.. words] : throw new ArgumentException("A quote is opened and never closed.");
    }

    public static ImmutableArray<string> Checked(ImmutableArray<string> words)
    {
        if (words is [not ['-', ..] and var first, ..])
            throw new ArgumentException($"An option for sbatch begins with -, unlike {TextDecoder.Quote(first)}.");
        if (words.FirstOrDefault(IsReserved) is { } reserved)
            throw new ArgumentException($"With {TextDecoder.Quote(reserved)} the run could not follow its jobs.");
        return words;
    }

    // sbatch takes any unambiguous beginning of a long option for the whole. A bare -- begins them all.
    private static bool IsReserved(string word) =>
        word switch
        {
            ['-', '-', ..] => Reserved.Any(name => name.StartsWith(word.Split('=')[0], StringComparison.Ordinal)),
            ['-', .. var letters] => letters.TrimStart(Flags) is [var letter, ..] && ReservedLetters.Contains(letter),
            _ => false,
        };
}
