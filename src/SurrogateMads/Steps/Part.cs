namespace SurrogateMads.Toolkit;

/// <summary>
/// A base for a search, a poll or an ordering that prints as its name and settings, and not its memory.
/// </summary>
/// <param name="Name">What trees, results and plots call it.</param>
public abstract record Part(string Name)
{
    /// <summary>What is printed after the name, or null.</summary>
    protected virtual string? Settings => null;

    /// <summary>The name, and any settings.</summary>
    public sealed override string ToString() => Settings is { } settings ? $"{Name}: {settings}" : Name;

    /// <summary>Lines to stand under a title, each on a branch.</summary>
    internal static string Branches(string[] items) =>
        string.Concat(
            items.Select(
                (item, k) =>
                    k < items.Length - 1
                        ? $"\n├─ {item.Replace("\n", "\n│  ")}"
                        : $"\n└─ {item.Replace("\n", "\n   ")}"
            )
        );
}
