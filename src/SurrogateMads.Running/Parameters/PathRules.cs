namespace SurrogateMads.Running;

/// <summary>Where the names in a parameter file lead.</summary>
internal sealed class PathRules(Draft draft, string parameterFile, string launchFolder)
{
    private readonly string problemFolder = Path.GetDirectoryName(Path.GetFullPath(parameterFile))!;

    /// <summary>The files that the run reads or writes, each with its use.</summary>
    private readonly Dictionary<string, string> uses = new() { [Path.GetFullPath(parameterFile)] = "this file" };

    public string ParameterFile => parameterFile;

    public string LaunchFolder => launchFolder;

    /// <summary>A file to read: in the problem folder, unless it exists only in the launch folder.</summary>
    public string Input(Entry entry, string name)
    {
        string path = Path.GetFullPath(name, problemFolder),
            launched = Path.GetFullPath(name, launchFolder);
        if (!Path.Exists(path) && File.Exists(launched))
        {
            draft.Warn(entry, $"{name} is not in {problemFolder}, so the one in the launch folder is used.");
            path = launched;
        }

        uses.TryAdd(path, $"a file of {entry.Name}");
        return path;
    }

    /// <summary>The words of the file that an entry names, each with its own line for messages.</summary>
    public (Entry Line, string Word)[] ReadWords(Entry entry)
    {
        string path = Input(entry, entry.Word());
        try
        {
            // A comma between digits stays in its word: it may be a decimal mark, and no count would show that here.
            return
            [
                .. from line in Lexer.Split(path, TextDecoder.ReadLines(path))
                let source = new Entry(path, line.Line, entry.Name, line.Words)
                from word in line.Words
                let bare = word.Trim('(', ')', '[', ']', ',')
                where bare.Length > 0
                select (source, bare),
            ];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw entry.Error($"Cannot read {path}. {error.Message}");
        }
    }

    /// <summary>A file to write, in the problem folder and with the seed in its name unless it is absolute.</summary>
    public string Output(Entry entry) => Claim(entry, draft.AddsSeedToNames);

    /// <summary>The journal's name has no seed, since a resumed run may have to read the seed from it.</summary>
    public string Journal(Entry entry) => Claim(entry, addsSeed: false);

    public string DefaultJournal()
    {
        string path = Path.GetFullPath(parameterFile) + ".journal";
        return uses.TryGetValue(path, out string? use)
            ? throw new ParameterFileException(
                new(parameterFile, null, $"The journal {path} would overwrite {use}. Name another with JOURNAL_FILE.")
            )
            : path;
    }

    /// <summary>A folder that exists, relative to the launch folder.</summary>
    public string Folder(Entry entry)
    {
        string path = Path.GetFullPath(entry.Word(), launchFolder);
        return Directory.Exists(path) ? path : throw entry.Error($"The folder {path} does not exist.");
    }

    private string Claim(Entry entry, bool addsSeed)
    {
        string name = entry.Word(),
            path = Path.GetFullPath(name, problemFolder);
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw entry.Error($"{path} is a folder, not a file.");
        if (addsSeed && !Path.IsPathRooted(name))
            path = Path.ChangeExtension(path, $"{draft.Seed}{Path.GetExtension(path)}");
        return !Directory.Exists(Path.GetDirectoryName(path))
                ? throw entry.Error($"The folder {Path.GetDirectoryName(path)} does not exist.")
            : uses.TryAdd(path, $"the {entry.Name}") ? path
            : throw entry.Error($"Writing {path} would overwrite {uses[path]}.");
    }
}
