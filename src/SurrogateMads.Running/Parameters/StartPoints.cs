namespace SurrogateMads.Running;

/// <summary>Gathers the X0 lines. Lines for one point merge; a whole vector or a file adds points.</summary>
internal sealed class StartPoints
{
    private readonly List<(double?[] X, Entry Source)> points = [];
    private readonly Dictionary<int, double?[]> byNumber = [];

    /// <summary>A coordinate of start point 0, or else of the first in a file, if it has one.</summary>
    public double? First(int index) => (byNumber.GetValueOrDefault(0) ?? points.FirstOrDefault().X)?[index];

    public void Add(Point x, Entry source) => points.Add(([.. x.Select(value => (double?)value)], source));

    public void Read(Draft draft, Entry entry)
    {
        int dimension = draft.Variables.Dimension;
        if (VectorForms.NamesFile(entry))
        {
            ReadFile(draft, entry, dimension);
            return;
        }

        string[] words = VectorForms.Words(entry, mayBePair: dimension == 2);
        if ((words is [var first, _] && VectorForms.Index(first) is not null) || (words is [_] && dimension > 1))
            throw entry.Error("Put the point in brackets, as in ( 1 2 ). A range such as 3-3 1.5 sets one coordinate.");
        else if (words is [var lead, _, ..] && VectorForms.Index(lead) is { } number)
            Merge(entry, words[1..], dimension, number);
        else
            Merge(entry, words, dimension, null);
    }

    /// <summary>The problem with these start points. A fixed variable needs no value in them.</summary>
    public Problem AddTo(Problem problem)
    {
        List<Point> starts = [];
        foreach (var (given, source) in points)
        {
            starts.Add([
                .. problem.Variables.Select(
                    (variable, i) =>
                        given[i]
                        ?? (
                            variable.IsFixed
                                ? variable.Lower
                                : throw source.Error(
                                    $"Start point {starts.Count} has no value for {problem.NameOf(i)}."
                                )
                        )
                ),
            ]);
            if (!problem.Allows(starts[^1]))
                source.Blame(() => problem.StartingAt(starts));
        }

        return problem.StartingAt(starts);
    }

    private void Merge(Entry entry, string[] words, int dimension, int? number)
    {
        var cells = VectorForms.Read(entry, words, dimension).ToArray();
        if (!byNumber.TryGetValue(number ?? 0, out double?[]? x))
            x = byNumber[number ?? 0] = Add(entry, dimension);
        else if (number is null && words is [_] or ["(" or "*", ..] && cells.All(cell => x[cell.Index] is not null))
            x = Add(entry, dimension);
        foreach (var (i, word) in cells)
            x[i] = entry.Real(word);
    }

    private void ReadFile(Draft draft, Entry entry, int dimension)
    {
        var words = NumberFile.Words(draft, entry);
        double[] values = [.. words.Select(cell => cell.Line.Real(cell.Word))];
        if (values.Length == 0 || values.Length % dimension != 0)
            throw entry.Error($"The file has {values.Length} numbers, and each point needs {dimension}.");
        for (int start = 0, end = dimension; start < values.Length; start = end, end += dimension)
        {
            // Rows of another length, such as points with their outputs, must not be cut into points that nobody meant.
            Entry last = words[end - 1].Line;
            if (end < values.Length && words[end].Line == last && words[start].Line != last)
                throw last.Error($"A point of {dimension} numbers ends in the middle of this line.");
            double?[] x = Add(words[start].Line, dimension);
            for (int i = 0; i < dimension; i++)
                x[i] = values[start + i];
        }
    }

    private double?[] Add(Entry source, int dimension)
    {
        if (points.Count == Limits.PointsOf(dimension))
            throw source.Error($"There are more start points than the limit of {points.Count}.");
        points.Add((new double?[dimension], source));
        return points[^1].X;
    }
}
