using static SurrogateMads.Running.TextDecoder;

namespace SurrogateMads.Running;

/// <summary>Gathers the VARIABLE lines.</summary>
internal sealed class VariableLines
{
    private const string QuotingHint = "A label that is spelt like an option, such as start, needs quotes.";

    private static readonly string[] Kinds = ["REAL", "INTEGER", "CHOICE", "VALUES"],
        Options = ["START", "STEP", "LOG", "LINEAR", "IF"];

    private readonly List<(Variable Variable, double? Start, Entry Entry)> lines = [];

    public Entry EntryOf(int variable) => lines[variable].Entry;

    public void Read(Entry entry)
    {
        if (entry.Values is not [var name, var kind, .. var rest])
            throw entry.Error("It takes a name, then REAL, INTEGER, CHOICE or VALUES, and the values.");
        if (lines.Find(line => line.Variable.Name == name).Entry is { } first)
            throw entry.Error($"The name {Quote(name)} is already used on line {first.Line}.");
        if (lines.Count == Limits.Dimension)
            throw entry.Error($"There are more variables than the limit of {Limits.Dimension}.");

        var words = new Queue<Word>(entry.Words[2..]);
        Variable variable = OfKind(entry, Quantities.CheckedName(name), kind, TakeValues(words, IsLabel));
        string? start = null;
        HashSet<string> seen = [];
        while (words.TryDequeue(out var word))
        {
            string option = word.Text.ToUpperInvariant();
            if (!seen.Add(option == "LINEAR" ? "LOG" : option))
                throw entry.Error($"{(option is "LOG" or "LINEAR" ? "The scale" : option)} is given twice.");
            if (variable.IsCategorical && option is "STEP" or "LOG" or "LINEAR")
                throw entry.Error($"A choice has no order, so it takes no {option}. VALUES has one.");
            if (option == "START")
                start = TakeOne(entry, words, option);
            else
                variable = WithOption(entry, variable, word.Text, words);
        }

        lines.Add((variable, start is null ? null : StartOf(entry, variable, start), entry));

        // A choice has no scale and no step, so these words are its labels, unless all the others are numbers.
        bool IsLabel(string word) =>
            kind.Equals("CHOICE", StringComparison.OrdinalIgnoreCase)
            && word.ToUpperInvariant() is "LOG" or "LINEAR" or "STEP"
            && (rest[0] == word || rest.TakeWhile(other => other != word).Any(other => Numbers.Parse(other) is null));
    }

    /// <summary>Gives the draft its variables, and its start point unless X0 alone gives that.</summary>
    public void Conclude(Draft draft)
    {
        if (lines is [])
            return;
        foreach (var (variable, _, entry) in lines)
            if (variable.Condition is { } condition)
                Check(entry, condition);

        bool hasStart = !draft.Has("X0") || lines.Exists(line => line.Start is not null);
        Variable[] variables =
        [
            .. lines.Select(line => line.Start is null && hasStart ? Pinned(line.Variable) : line.Variable),
        ];

        // Only the core sees that conditions lead in a circle.
        lines.FindLast(line => line.Variable.Condition is not null).Entry?.Blame(() => _ = new Problem(variables));
        draft.Variables = new(variables, EntryOf(0));
        Point start = [.. variables.Select((v, i) => lines[i].Start ?? (v.IsCategorical ? 0 : v.Middle))];
        if (hasStart)
            draft.Starts.Add(start, EntryOf(0));
    }

    /// <summary>The scale decides the middle, so the middle must not decide the scale.</summary>
    private static Variable Pinned(Variable variable)
    {
        if (variable.Scale != VariableScale.Automatic || variable.IsCategorical)
            return variable;
        Variable alone = variable switch
        {
            { Values.IsEmpty: false } => Variable.OneOf(variable.Values),
            { Granularity: > 0 } => Variable.Integer(variable.Lower, variable.Upper),
            _ => Variable.Real(variable.Lower, variable.Upper),
        };
        return variable with
        {
            Scale = new Problem([alone]).IsLogarithmic(0) ? VariableScale.Logarithmic : VariableScale.Linear,
        };
    }

    /// <summary>The words up to the next option that is neither quoted nor known to be a label.</summary>
    private static string[] TakeValues(Queue<Word> words, Func<string, bool> isLabel)
    {
        List<string> values = [];
        while (words.TryPeek(out var word) && (word.IsQuoted || !IsOption(word.Text) || isLabel(word.Text)))
            values.Add(words.Dequeue().Text);
        return [.. values];
    }

    private static bool IsOption(string word) => Options.Contains(word.ToUpperInvariant());

    private static string TakeOne(Entry entry, Queue<Word> words, string option) =>
        words.TryDequeue(out var word) ? word.Text : throw entry.Error($"{option} needs a value.");

    private static Variable OfKind(Entry entry, string name, string kind, string[] values) =>
        (kind.ToUpperInvariant(), values) switch
        {
            ("REAL", [var low, var high]) => Variable.Real(entry.Real(low), entry.Real(high), name),
            ("INTEGER", [var low, var high]) => Variable.Integer(entry.Real(low), entry.Real(high), name),
            ("REAL" or "INTEGER", [_, _, var word, ..]) when Numbers.Parse(word) is null =>
                throw NoOption(entry, word),
            ("REAL" or "INTEGER", _) => throw entry.Error($"{kind} takes a lower and an upper bound."),
            ("CHOICE" or "VALUES", []) => throw entry.Error($"{kind} takes a list. {QuotingHint}"),
            ("CHOICE", _) => Variable.Choice(values, name),
            ("VALUES", _) => Variable.OneOf(values.Select(entry.Real), name),
            _ => throw entry.Error(
                $"{Quote(kind)} is not REAL, INTEGER, CHOICE or VALUES."
                    + Spelling.Suggestion(kind.ToUpperInvariant(), Kinds)
            ),
        };

    private Variable WithOption(Entry entry, Variable variable, string option, Queue<Word> words) =>
        option.ToUpperInvariant() switch
        {
            "LOG" => variable with { Scale = VariableScale.Logarithmic },
            "LINEAR" => variable with { Scale = VariableScale.Linear },
            "STEP" => variable with { InitialFrameSize = entry.Real(TakeOne(entry, words, "STEP")) },
            "IF" => WithCondition(variable, TakeOne(entry, words, "IF"), words),
            _ => throw NoOption(entry, option),
        };

    private Variable WithCondition(Variable variable, string choice, Queue<Word> words) =>
        variable.When(choice, TakeValues(words, word => Named(choice)?.Labels.Contains(word) == true));

    private Variable? Named(string name) => lines.Find(line => line.Variable.Name == name).Variable;

    private static InputFileException NoOption(Entry entry, string word) =>
        entry.Error(
            $"{Quote(word)} is not START, STEP, LOG, LINEAR or IF."
                + Spelling.Suggestion(word.ToUpperInvariant(), Options)
        );

    private static double StartOf(Entry entry, Variable variable, string word)
    {
        if (variable.IsCategorical)
            return variable.Labels.IndexOf(word) is >= 0 and var number ? number : throw NoLabel(entry, variable, word);
        return variable.Allows(entry.Real(word))
            ? entry.Real(word)
            : throw entry.Error($"START {word} is not a value that {variable.Name} may take.");
    }

    private static InputFileException NoLabel(Entry entry, Variable choice, string word) =>
        entry.Error($"{Quote(word)} is not a label of {choice.Name}.{Spelling.Suggestion(word, choice.Labels)}");

    private void Check(Entry entry, Condition condition)
    {
        Variable choice =
            Named(condition.Variable)
            ?? throw entry.Error(
                $"{Quote(condition.Variable)} is not a variable."
                    + Spelling.Suggestion(condition.Variable, lines.Select(line => line.Variable.Name!))
            );
        if (!choice.IsCategorical)
            throw entry.Error($"IF needs a CHOICE, and {choice.Name} is none.");
        if (condition.Labels.Except(choice.Labels).FirstOrDefault() is { } label)
            throw NoLabel(entry, choice, label);
    }
}
