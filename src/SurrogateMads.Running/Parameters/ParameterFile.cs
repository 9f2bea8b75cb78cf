namespace SurrogateMads.Running;

/// <summary>Reads NOMAD parameter files.</summary>
public static class ParameterFile
{
    /// <summary>The run that a file describes, fully checked. Nothing is run or written.</summary>
    /// <param name="path">The file. Paths in it are relative to its folder.</param>
    /// <param name="launchFolder">Where the blackbox runs; by default, the current folder.</param>
    /// <exception cref="ParameterFileException">The file, or one that it names, cannot be used.</exception>
    public static RunPlan Read(string path, string? launchFolder = null) => Drafted(path, launchFolder).ToPlan();

    /// <summary>The same run, continued from its journal. Under SEED -1 it takes the journal's seed.</summary>
    /// <inheritdoc cref="Read"/>
    /// <exception cref="JournalException">The seed is needed, and the journal is damaged or in use.</exception>
    public static RunPlan ReadToResume(string path, string? launchFolder = null)
    {
        Draft draft = Drafted(path, launchFolder);
        RunPlan plan = draft.ToPlan();

        // The seed is in the start and in the names of files, so the whole file is read again.
        if (draft.PickedSeed is not null && File.Exists(plan.JournalFile))
            plan = Drafted(path, launchFolder, JournalFile.Read(plan.JournalFile).Header?.Seed).ToPlan();
        return plan with { Resumes = true };
    }

    private static Draft Drafted(string path, string? launchFolder, long? pickedSeed = null)
    {
        string[] lines = ReadLines(path);
        ILookup<Keyword, Entry> entries = Lexer
            .Split(path, lines)
            .Select(line => new Entry(path, line.Line, line.Words[0].ToUpperInvariant(), line.Words[1..]))
            .ToLookup(KeywordOf);

        var draft = new Draft(path, Path.GetFullPath(launchFolder ?? Environment.CurrentDirectory))
        {
            PickedSeed = pickedSeed,
        };
        foreach (Keyword keyword in Keywords.All)
        {
            Entry[] own = [.. entries[keyword]];
            if (own is [] && keyword.IsRequired)
                throw new ParameterFileException(new(path, null, $"{keyword.Names} is missing."));
            if (own is [var first, var second, ..] && !keyword.MayRepeat)
                throw second.Error($"It is already set on line {first.Line}.");
            foreach (Entry entry in own)
                entry.Blame(() => keyword.Read(draft, entry));
        }

        return draft;
    }

    private static string[] ReadLines(string path)
    {
        try
        {
            return TextDecoder.ReadLines(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ParameterFileException(new(path, null, error.Message));
        }
    }

    private static Keyword KeywordOf(Entry entry)
    {
        if (Keywords.Find(entry.Name) is { } keyword)
            return entry.Values.Length > 0 ? keyword : throw entry.Error("The value is missing.");

        var names = Keywords.All.SelectMany(known => known.Spellings).Where(name => !name.EndsWith('*'));
        string hint =
            entry.Name.IndexOfAny(['=', ':']) > 0 ? " A blank, not = or :, follows a keyword."
            : Spelling.Nearest(entry.Name, names) is { } meant ? $" Did you mean {meant}?"
            : entry.Name is ['%' or '/' or ';' or '!', ..] ? " A comment starts with #."
            : entry.Name is [not (>= 'A' and <= 'Z'), ..] ? " A keyword's values must all be on its line."
            : "";
        throw new ParameterFileException(
            new(entry.File, entry.Line, $"{TextDecoder.Quote(entry.Name)} is not a keyword.{hint}")
        );
    }
}
