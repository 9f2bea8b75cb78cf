namespace SurrogateMads.Running;

/// <summary>One keyword's number for each variable, with the line that gave it.</summary>
/// <param name="dimension">The number of variables.</param>
/// <param name="parse">Reads and checks one variable's word.</param>
internal sealed class VectorSetting(int dimension, Func<Entry, int, string, double> parse)
{
    private readonly (double Value, Entry Source)?[] cells = new (double, Entry)?[dimension];
    private Entry? first;

    public double? this[int index] => cells[index]?.Value;

    public Entry? SourceOf(int index) => cells[index]?.Source;

    public void Set(int index, double value, Entry source) => cells[index] = (value, source);

    public Point OrZero() => [.. cells.Select(cell => cell?.Value ?? 0)];

    /// <summary>Reads a vector form, or the file that the line names.</summary>
    public VectorSetting Read(Draft draft, Entry entry)
    {
        if (!VectorForms.NamesFile(entry))
            return Read(entry, VectorForms.Words(entry));

        Claim(entry, isWhole: true);
        var listed = NumberFile.Words(draft, entry);
        if (listed.Length != dimension)
            throw entry.Error($"The file has {listed.Length} values, and DIMENSION is {dimension}.");
        foreach (var (i, (line, word)) in listed.Index().Where(cell => !VectorForms.IsUnset(cell.Item.Word)))
            Set(i, parse(line, i, word), entry);
        return this;
    }

    /// <summary>Reads a vector form. A later line may set some of the variables again, but not the vector.</summary>
    public VectorSetting Read(Entry entry, string[] words)
    {
        Claim(entry, isWhole: words is [_] or ["(" or "*", ..]);
        foreach (var (i, word) in VectorForms.Read(entry, words, dimension))
            Set(i, parse(entry, i, word), entry);
        return this;
    }

    private void Claim(Entry entry, bool isWhole) =>
        first =
            first is not null && isWhole
                ? throw entry.Error(
                    $"It is already set on line {first.Line}. A later line may only set indices, as in 0-2 5."
                )
                : first ?? entry;
}
