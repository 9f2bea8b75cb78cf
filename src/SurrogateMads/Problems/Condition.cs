namespace SurrogateMads;

/// <summary>The levels of another variable under which one is active. Immutable, and compared by value.</summary>
/// <param name="Variable">The name of a categorical variable.</param>
/// <param name="Labels">Its levels, by their labels, or by their numbers if it has none.</param>
public sealed record Condition(string Variable, ImmutableArray<string> Labels)
{
    /// <inheritdoc/>
    public bool Equals(Condition? other) => Variable == other?.Variable && Labels.SequenceEqual(other.Labels);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Variable, Labels.Length);
}

/// <summary>A condition, by positions.</summary>
internal sealed record Switch(int Variable, ImmutableArray<double> Levels)
{
    /// <summary>Each variable's; null for one that is always active.</summary>
    /// <exception cref="ArgumentException">A name or a label is unknown, or conditions form a circle.</exception>
    public static Switch?[] Of(ImmutableArray<Variable> variables)
    {
        Switch?[] switches = [.. variables.Select(Resolved)];
        for (int i = 0; i < switches.Length; i++)
            for (var (own, depth) = (switches[i], 0); own is not null; own = switches[own.Variable])
                if (++depth > switches.Length)
                    throw new ArgumentException($"The conditions of {Called(i)} lead in a circle.");
        return switches;

        string Called(int i) => variables[i].Name is { } name ? $"variable '{name}'" : $"variable {i}";

        Switch? Resolved(Variable variable, int i)
        {
            if (variable.Condition is not var (name, labels))
                return null;
            if (variables.FirstOrDefault(other => other.Name == name) is not { IsCategorical: true } control)
                throw new ArgumentException(
                    $"The condition of {Called(i)} needs a categorical variable named '{name}', and there is none."
                );
            string[] known = [.. Enumerable.Range(0, (int)control.Upper + 1).Select(level => control.TextOf(level))];
            return labels.Except(known).FirstOrDefault() is { } unknown
                ? throw new ArgumentException(
                    $"The condition of {Called(i)} names '{unknown}', and '{name}' has {string.Join(", ", known)}."
                )
                : new(variables.IndexOf(control), [.. labels.Select(label => (double)Array.IndexOf(known, label))]);
        }
    }
}
