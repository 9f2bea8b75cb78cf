using System.Text.Json;

namespace SurrogateMads.Running;

/// <summary>How two descriptions of a problem differ, and whether evaluations of one still serve the other.</summary>
internal sealed class ProblemChanges
{
    private const int Shown = 5;

    private readonly List<(string Words, bool Voids)> changes = [];

    public ProblemChanges(JsonElement was, JsonElement now) => Compare(was, now, "");

    /// <summary>Every change in words; null if there is none.</summary>
    public string? All => InWords(changes);

    /// <summary>Those that change what a point or an answer means; null if there is none.</summary>
    public string? Voiding => InWords(changes.FindAll(change => change.Voids));

    private static string? InWords(List<(string Words, bool Voids)> some) =>
        some is []
            ? null
            : string.Join("; ", some.Take(Shown).Select(change => change.Words))
                + (some.Count > Shown ? $"; and {some.Count - Shown} more" : "");

    private void Compare(JsonElement was, JsonElement now, string place)
    {
        switch (was.ValueKind, now.ValueKind)
        {
            case (JsonValueKind.Object, JsonValueKind.Object):
                foreach (JsonProperty field in now.EnumerateObject())
                    if (was.TryGetProperty(field.Name, out JsonElement old))
                        Compare(old, field.Value, $"{place}.{field.Name}".TrimStart('.'));
                    else if (field.Name != ProblemDescription.Blackbox)
                        changes.Add(($"{place}.{field.Name} was not set".TrimStart('.'), Voids: place == ""));
                break;
            case (JsonValueKind.Array, JsonValueKind.Array):
                CompareLists(was, now, place);
                break;
            case var _ when !JsonElement.DeepEquals(was, now):
                changes.Add(($"{place} was {was.GetRawText()} and is now {now.GetRawText()}", Voids(was, now, place)));
                break;
        }
    }

    private void CompareLists(JsonElement was, JsonElement now, string place)
    {
        bool isColumns = place is "variables" or "outputs";
        (int before, int after) = (was.GetArrayLength(), now.GetArrayLength());
        if (before != after)
        {
            changes.Add(($"the number of {place} was {before} and is now {after}", Voids: isColumns));
            return;
        }

        if (isColumns && MovedName(Names(was), Names(now)) is { } name)
            changes.Add(($"{TextDecoder.Quote(name)} has moved among the {place}", Voids: true));
        foreach (var (k, (old, current)) in was.EnumerateArray().Zip(now.EnumerateArray()).Index())
            Compare(old, current, $"{place}[{k}]");
    }

    // A constraint may be relaxed, hardened or set aside, but an objective elsewhere means that the answer is
    // reordered.
    private static bool Voids(JsonElement was, JsonElement now, string place) =>
        place is ProblemDescription.Blackbox or "variables" or "outputs"
        || place.EndsWith(".categorical", StringComparison.Ordinal)
        || (
            place.StartsWith("outputs", StringComparison.Ordinal)
            && place.EndsWith(".kind", StringComparison.Ordinal)
            && new[] { was, now }.Any(kind => $"{kind}" is nameof(OutputKind.Objective) or nameof(OutputKind.Counted))
        );

    private static string? MovedName(string[] was, string[] now)
    {
        HashSet<string> older = [.. was];
        return now.Where((name, k) => name != "" && was[k] is not "" && name != was[k] && older.Contains(name))
            .FirstOrDefault();
    }

    private static string[] Names(JsonElement list) =>
        [
            .. list.EnumerateArray()
                .Select(item =>
                    item.ValueKind == JsonValueKind.Object && item.TryGetProperty("name", out JsonElement name)
                        ? name.ToString()
                        : ""
                ),
        ];
}
