using System.Diagnostics;
using System.Text.RegularExpressions;
using static SurrogateMads.Running.TextDecoder;

namespace SurrogateMads.Running;

/// <summary>A way to find a number in what a program has printed or written.</summary>
/// <param name="File">A file of the call's folder; null for standard output.</param>
internal abstract partial record Reading(string? File)
{
    public string Source => File ?? "standard output";

    /// <summary>What is looked for, and where, in the words of a parameter file.</summary>
    public string Description => Sought + (File is null ? "" : $" IN {File}");

    protected abstract string Sought { get; }

    /// <exception cref="ArgumentException">The text is blank.</exception>
    public static Reading After(string text, string? file) =>
        string.IsNullOrWhiteSpace(text) ? throw new ArgumentException("The text is empty.") : new AfterText(text, file);

    /// <exception cref="ArgumentException">The pattern does not compile, or has no group.</exception>
    public static Reading Matching(string pattern, string? file)
    {
        try
        {
            return new Regex(pattern).GetGroupNumbers() is [_, 1, ..]
                ? new LastMatch(pattern, file)
                : throw new ArgumentException(@"The regex needs a group around the number, as in ""peak\s+(\S+)"".");
        }
        catch (RegexParseException error)
        {
            string cause = error.Message[(error.Message.LastIndexOf("' at offset", StringComparison.Ordinal) + 1)..];
            throw new ArgumentException($"The regex {Quote(pattern)} does not compile{cause}");
        }
    }

    public Finding FindIn(string name, string text)
    {
        // A sound pattern takes some milliseconds a megabyte.
        TimeSpan limit = TimeSpan.FromSeconds(2 + (text.Length >> 20));
        var nothing = new Finding(name, Description);
        try
        {
            return Find(text, limit, nothing);
        }
        catch (RegexMatchTimeoutException)
        {
            return nothing with { Remark = $"The search of {Source} is over its limit of {limit.TotalSeconds} s." };
        }
    }

    protected abstract Finding Find(string text, TimeSpan limit, Finding nothing);

    private Finding Found(Finding nothing, string text, Capture word)
    {
        ReadOnlySpan<char> before = text.AsSpan(0, word.Index);
        int end = text.IndexOf('\n', word.Index) is >= 0 and var feed ? feed : text.Length;
        string place = $"line {before.Count('\n') + 1} of {Source}",
            line = Quote(text[(before.LastIndexOf('\n') + 1)..end].Trim(), 100);
        return Numbers.Parse(word.Value.Trim()) is { } value
            ? nothing with { Value = value, Remark = $"On {place}: {line}." }
            : nothing with { Remark = $"{Quote(word.Value)} is not a number, on {place}: {line}." };
    }

    private sealed partial record AfterText(string Text, string? File) : Reading(File)
    {
        private readonly string pattern = string.Join(
            @"\s+",
            Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(Regex.Escape)
        );

        protected override string Sought => $"AFTER \"{Text}\"";

        protected override Finding Find(string text, TimeSpan limit, Finding nothing)
        {
            if (Regex.Match(text, pattern, RegexOptions.RightToLeft, limit) is not { Success: true } anchor)
                return nothing with { Remark = $"There is no such text in {Source}." };
            int end = anchor.Index + anchor.Length;
            Match number = Number().Match(text, end, text.Length - end);

            // After "gain = failed", or Fortran's row of stars, the next number belongs to something else.
            bool isOnItsLine = number.Success && !text.AsSpan(end..number.Index).Contains('\n');
            if (
                Text.TrimEnd() is [.., '=' or ':']
                && NextWord().Match(text, end).Groups[1] is { Success: true } word
                && (word.Value[0] == '*' || !isOnItsLine)
            )
                return Found(nothing, text, word);
            if (!number.Success)
                return nothing with { Remark = $"No number follows the last such text in {Source}." };
            return Found(nothing, text, number) with { Doubt = Doubt(text, anchor, limit) };
        }

        private string? Doubt(string text, Match anchor, TimeSpan limit) =>
            anchor.Index > 0
            && (char.IsLetterOrDigit(text[anchor.Index - 1]) || text[anchor.Index - 1] == '_')
            && char.IsLetter(text[anchor.Index])
            && Regex.IsMatch(text, $@"\b{pattern}", RegexOptions.RightToLeft, limit)
                ? $"The last \"{Text}\" is the end of a longer word, and an earlier one is not. "
                    + @"To take that one, use MATCH with \b."
                : null;

        // The digits of a name such as v2 are no number. Fortran leaves out the letter of a three-digit exponent.
        [GeneratedRegex(
            """
                ([-+\u2212]|(?<![\w.]))
                ( ([0-9]+\.?[0-9]*|\.[0-9]+) ([edq][-+]?[0-9]+|(?<=\.[0-9]+)[-+][0-9]{3}(?![0-9.]))?
                | (nan|inf|infinity)\b )
                """,
            RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
        )]
        private static partial Regex Number();

        [GeneratedRegex(@"\G[^\S\n]*(\S+)")]
        private static partial Regex NextWord();
    }

    private sealed record LastMatch(string Pattern, string? File) : Reading(File)
    {
        protected override string Sought => $"MATCH \"{Pattern}\"";

        protected override Finding Find(string text, TimeSpan limit, Finding nothing)
        {
            // The regex's own limit holds for each match, of which there may be millions.
            var clock = Stopwatch.StartNew();
            Match? last = null;
            for (Match m = Regex.Match(text, Pattern, RegexOptions.Multiline, limit); m.Success; m = m.NextMatch())
                last = clock.Elapsed < limit ? m : throw new RegexMatchTimeoutException();
            return last switch
            {
                null => nothing with { Remark = $"Nothing in {Source} matches." },
                { Groups: [_, { Success: true } group, ..] } => Found(nothing, text, group),
                _ => nothing with { Remark = $"The last match in {Source} has no first group." },
            };
        }
    }
}
