namespace SurrogateMads.Running;

/// <summary>Reads a file of start points, or of one vector.</summary>
internal static class NumberFile
{
    /// <summary>The words of the file that an entry names, each with its own line for messages.</summary>
    public static (Entry Line, string Word)[] Words(Draft draft, Entry entry)
    {
        string path = draft.Paths.Input(entry, entry.Word());
        Entry[] lines = entry.Reading(
            path,
            () => Lexer.Split(path).Select(line => new Entry(path, line.Line, entry.Name, line.Texts)).ToArray()
        );

        // 1,5 alone on a line may be a point or a number. Only as the whole file can its count tell.
        bool mayBePair = lines.Length == 1 && draft.Variables.Dimension == 2;
        return
        [
            .. from line in lines
            from word in VectorForms.Words(line, mayBePair)
            where word is not ("(" or ")")
            select (line, word),
        ];
    }
}
