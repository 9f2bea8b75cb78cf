using System.Text;

namespace SurrogateMads.Running;

/// <summary>The user's options for sbatch.</summary>
internal static class SbatchArguments
{
    /// <summary>These would rename the job, multiply it, hide it from squeue, or block until it ends.</summary>
    private static readonly string[] Reserved =
        ["--job-name", "-J", "--array", "-a", "--clusters", "-M", "--wait", "-W", "--wrap", "--test-only", "--"];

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

    public static ImmutableArray<string> Checked(ImmutableArray<string> words) =>
        words is [not ['-', ..] and var first, ..]
            ? throw new ArgumentException($"An option for sbatch begins with -, unlike {TextDecoder.Quote(first)}.")
        : words.FirstOrDefault(word => Reserved.Contains(NameOf(word))) is { } reserved
            ? throw new ArgumentException($"With {TextDecoder.Quote(reserved)} the run could not follow its jobs.")
        : words;

    private static string NameOf(string word) => word is ['-', not '-', ..] ? word[..2] : word.Split('=')[0];
}
