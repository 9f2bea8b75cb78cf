namespace SurrogateMads.Running;

/// <summary>Where the names in a parameter file lead.</summary>
internal sealed class PathRules(Draft draft, string parameterFile, string launchFolder)
{
    private readonly string problemFolder = Path.GetDirectoryName(Path.GetFullPath(parameterFile))!;

    /// <summary>The files that the run reads or writes, each with its use.</summary>
    private readonly Dictionary<string, string> uses = new(FileNames.SameFile)
    {
        [Path.GetFullPath(parameterFile)] = "this file",
    };

    private readonly HashSet<string> written = new(FileNames.SameFile);

    public string ParameterFile => parameterFile;

    public string ProblemFolder => problemFolder;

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

        if (written.Contains(path))
            throw entry.Error($"{path} would be overwritten as {uses[path]}.");
        uses.TryAdd(path, $"a file of {entry.Name}");
        return path;
    }

    /// <summary>A file to write, in the problem folder and with the seed in its name unless it is absolute.</summary>
    public string Seeded(Entry entry, string name) => Claim(entry, name, draft.AddsSeedToNames);

    /// <summary>A file to write that a later run may read, whatever its seed.</summary>
    public string Unseeded(Entry entry) => Claim(entry, entry.Word(), addsSeed: false);

    public string DefaultJournal()
    {
        string path = Path.GetFullPath(parameterFile) + ".journal";
        return !uses.TryAdd(path, "the journal") || !written.Add(path)
            ? throw new InputFileException(
                new(
                    parameterFile,
                    null,
                    $"The journal {path} would overwrite {uses[path]}. Name another with JOURNAL_FILE."
                )
            )
            : path;
    }

    /// <summary>A folder that exists, relative to the launch folder.</summary>
    public string Folder(Entry entry)
    {
        string path = Path.GetFullPath(entry.Word(), launchFolder);
        return Directory.Exists(path) ? path : throw entry.Error($"The folder {path} does not exist.");
    }

    private string Claim(Entry entry, string name, bool addsSeed)
    {
        string path = Path.GetFullPath(name, problemFolder);
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw entry.Error($"{path} is a folder, not a file.");
        if (addsSeed && !Path.IsPathRooted(name))
            path = Path.ChangeExtension(path, $"{draft.Seed}{Path.GetExtension(path)}");
        return !Directory.Exists(Path.GetDirectoryName(path))
                ? throw entry.Error($"The folder {Path.GetDirectoryName(path)} does not exist.")
            : uses.TryAdd(path, $"the {entry.Name}") && written.Add(path) ? path
            : throw entry.Error($"Writing {path} would overwrite {uses[path]}.");
    }
}
