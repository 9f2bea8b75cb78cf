namespace SurrogateMads.Running;

/// <summary>Reads NOMAD parameter files.</summary>
public static class ParameterFile
{
    /// <summary>The run that a file describes, fully checked. Nothing is run or written.</summary>
    /// <param name="path">The file. Paths in it are relative to its folder.</param>
    /// <param name="launchFolder">Where the blackbox runs; by default, the current folder.</param>
    /// <exception cref="InputFileException">The file, or one that it names, cannot be used.</exception>
    public static RunPlan Read(string path, string? launchFolder = null) => Plan(path, launchFolder, resumes: false);

    /// <summary>The same run, continued from its journal. Under SEED -1 it takes the journal's seed.</summary>
    /// <inheritdoc cref="Read"/>
    /// <exception cref="JournalException">The journal is needed, and is damaged.</exception>
    public static RunPlan ReadToResume(string path, string? launchFolder = null) =>
        Plan(path, launchFolder, resumes: true);

    private static RunPlan Plan(string path, string? launchFolder, bool resumes)
    {
        Entry[] lines =
        [
            .. Lexer.Split(path).Take(Limits.ParameterLines + 1).Select(line => Entry.Of(path, line)),
        ];
        if (lines.Length > Limits.ParameterLines)
            throw new InputFileException(
                new(path, lines[^1].Line, $"The file is over the limit of {Limits.ParameterLines} settings.")
            );

        ILookup<Keyword?, Entry> entries = lines.ToLookup(entry => Keywords.Find(entry.Name));
        var draft = new Draft(path, lines, Path.GetFullPath(launchFolder ?? Environment.CurrentDirectory), resumes);
        foreach (Keyword keyword in Keywords.All.Where(keyword => keyword.IsReadFirst))
            Apply(draft, keyword, [.. entries[keyword]]);
        foreach (Entry unknown in entries[null])
            if (draft.RejectsUnknown)
                throw new InputFileException(
                    new(path, unknown.Line, $"{TextDecoder.Quote(unknown.Name)} is not a keyword.{Hint(unknown.Name)}")
                );
            else
                draft.Warn(
                    unknown with
                    {
                        Name = TextDecoder.Quote(unknown.Name),
                    },
                    $"Ignored. It is not a keyword.{Hint(unknown.Name)}"
                );
        foreach (Keyword keyword in Keywords.All.Where(keyword => !keyword.IsReadFirst))
            Apply(draft, keyword, [.. entries[keyword]]);
        return draft.ToPlan();
    }

    private static void Apply(Draft draft, Keyword keyword, Entry[] entries)
    {
        if (entries is [] && keyword.IsRequired && !keyword.IsSupplied(draft))
            throw new InputFileException(
                new(draft.Paths.ParameterFile, null, $"{keyword.Names} is missing. Give it, or {keyword.Alternative}.")
            );
        Entry? rival = keyword.Rivals.Split(' ').SelectMany(draft.LinesOf).FirstOrDefault();
        if (entries is [var own, ..] && rival is not null)
            throw rival.Error($"It cannot stand beside {own.Name}, which is on line {own.Line}.");
        if (entries is [var first, var second, ..] && !keyword.MayRepeat)
            throw second.Error($"It is already set on line {first.Line}.");
        foreach (Entry entry in entries)
            entry.Blame(() =>
                keyword.Read(draft, entry.Values is [] ? throw entry.Error("The value is missing.") : entry)
            );
        keyword.Conclude(draft);
    }

    private static string Hint(string name) =>
        name.IndexOfAny(['=', ':']) > 0 ? " A blank, not = or :, follows a keyword."
        : Keywords.Nearest(name) is { } meant ? $" Did you mean {meant}?"
        : name is ['/' or ';' or '!', ..] ? " A comment starts with #."
        : name is [not (>= 'A' and <= 'Z'), ..] ? " A keyword's values must all be on its line."
        : "";
}
