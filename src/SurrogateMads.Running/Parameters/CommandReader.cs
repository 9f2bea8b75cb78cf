namespace SurrogateMads.Running;

/// <summary>Reads a command: a word that starts with $ is taken as it is, and any other is a path.</summary>
internal static class CommandReader
{
    private const UnixFileMode Executable =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static BlackboxCommand Read(Draft draft, Entry entry)
    {
        string[] words = entry.Word().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (Array.Find(words, IsShellOperator) is { } shellWord)
            throw entry.Error($"No shell reads the command, so {TextDecoder.Quote(shellWord)} belongs in a script.");
        return new(Program(draft.Paths, entry, words[0]), [.. words[1..].Select(word => Argument(draft, entry, word))])
        {
            WorkingFolder = draft.Paths.LaunchFolder,
        };
    }

    private static bool IsShellOperator(string word) =>
        word.TrimStart('$') is ['|' or '&' or ';' or '<' or '>', ..] or ['1' or '2', '>', ..];

    private static string Argument(Draft draft, Entry entry, string word)
    {
        if (word is ['$', .. var literal])
            return literal;
        string path = draft.Paths.Input(entry, word);
        if (!Path.Exists(path) && !Path.IsPathRooted(word))
            draft.Warn(entry, $"{word} becomes {path}, which does not exist. Write ${word} to pass it as it is.");
        return path;
    }

    private static string Program(PathRules paths, Entry entry, string word)
    {
        if (word is ['$', .. var name] && Path.GetFileName(name) == name)
            return OperatingSystem.IsWindows()
                ? name
                : OnSearchPath(name, paths.LaunchFolder)
                    ?? throw entry.Error($"There is no program {TextDecoder.Quote(name)} on the PATH.");

        string path = paths.Input(entry, word[0] == '$' ? Path.GetFullPath(word[1..], paths.LaunchFolder) : word);
        if (OperatingSystem.IsWindows() ? File.Exists(path) || File.Exists(path + ".exe") : IsExecutable(path))
            return path;
        throw entry.Error(
            File.Exists(path) ? $"{path} is not executable. Use chmod +x, or name its interpreter: \"$sh {word}\"."
            : OnSearchPath(word, paths.LaunchFolder) is null ? $"There is no file {path}."
            : $"There is no file {path}. For the program on the PATH, write ${word}."
        );
    }

    // .NET would look beside this tool and in the current folder first, which a shell does not.
    private static string? OnSearchPath(string name, string launchFolder) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(launchFolder, folder, name))
            .FirstOrDefault(IsExecutable);

    private static bool IsExecutable(string path) =>
        File.Exists(path) && (OperatingSystem.IsWindows() || (new FileInfo(path).UnixFileMode & Executable) != 0);
}
