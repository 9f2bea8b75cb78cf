using System.Text;
using System.Text.Json;
using static SurrogateMads.Running.JournalReader;

namespace SurrogateMads.Running;

/// <summary>What gives a journal's evaluations their meaning.</summary>
internal static class ProblemDescription
{
    public const string Blackbox = "blackbox",
        Simulator = "simulator";

    public static void Write(Utf8JsonWriter json, Problem problem, BlackboxCommand? command)
    {
        json.WriteStartObject();
        WriteEach("variables", Enumerable.Range(0, problem.Dimension), (_, i) => WriteVariable(json, problem, i));
        WriteEach("outputs", problem.Outputs, WriteOutput);
        WriteEach("cheapOutputs", problem.CheapOutputs, WriteOutput);
        json.WriteBoolean("noisy", problem.IsNoisy);

        // Without their folders, so that a problem may move to another place or machine.
        if (command is not null)
            json.WriteText(
                Blackbox,
                string.Join(
                    ' ',
                    command.Programs.SelectMany(own => own.Arguments.Prepend(own.Program)).Select(Path.GetFileName)
                )
            );
        if (command?.Simulator?.Fingerprints().ToArray() is [_, ..] fingerprints)
        {
            json.WriteStartObject(Simulator);
            foreach (var (what, digest) in fingerprints)
                json.WriteText(what, digest);
            json.WriteEndObject();
        }

        json.WriteEndObject();

        void WriteEach<T>(string name, IEnumerable<T> items, Action<Utf8JsonWriter, T> writeFields)
        {
            json.WriteStartArray(name);
            foreach (T item in items)
            {
                json.WriteStartObject();
                writeFields(json, item);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }
    }

    public static Problem Read(JsonElement description)
    {
        // Every evaluated point meets the cheap extreme barriers, so those alone can be left out.
        if (
            Field(description, "cheapOutputs")
                .EnumerateArray()
                .Any(json => ReadOutput(json).Kind != OutputKind.ExtremeBarrier)
        )
            throw new FormatException("It has a cheap formula, which no journal holds.");
        var problem = new Problem(
            Field(description, "variables").EnumerateArray().Select(ReadVariable),
            Field(description, "outputs").EnumerateArray().Select(ReadOutput)
        );
        return Field(description, "noisy").GetBoolean() ? problem.WithNoise() : problem;
    }

    /// <summary>What the cheap responses are called, as in <see cref="OutputValue.Name"/>.</summary>
    public static IEnumerable<string> CheapNames(JsonElement description) =>
        Field(description, "cheapOutputs").EnumerateArray().Select((json, k) => NameOf(json) ?? $"cheap[{k}]");

    private static Variable ReadVariable(JsonElement json)
    {
        Variable variable = ReadValues(json) with { Digits = Optional(json, "digits")?.GetInt32() };

        // A journal has no start point, without which an automatic scale may come out otherwise.
        if (IsSet(json, "logarithmic"))
            variable = variable with { Scale = VariableScale.Logarithmic };
        else if (new Problem([variable]).IsLogarithmic(0))
            variable = variable with { Scale = VariableScale.Linear };
        return Optional(json, "condition") is { } condition
            ? variable.When(Field(condition, "variable").GetString() ?? "", Labels(condition))
            : variable;
    }

    private static bool IsSet(JsonElement json, string name) => Optional(json, name)?.GetBoolean() == true;

    private static IEnumerable<string> Labels(JsonElement json) =>
        Field(json, "labels").EnumerateArray().Select(label => label.GetString() ?? "");

    private static Variable ReadValues(JsonElement json)
    {
        string? name = NameOf(json);
        if (Optional(json, "labels") is not null)
            return Variable.Choice(Labels(json), name);
        (double lower, double upper) = (Real(json, "lower"), Real(json, "upper"));
        return Field(json, "categorical").GetBoolean() ? Variable.Categorical((int)upper + 1, name)
            : Reals(json, "values") is { Count: > 0 } values ? Variable.OneOf(values, name)
            : Real(json, "granularity") is > 0 and var step ? Variable.Granular(step, lower, upper, name)
            : Variable.Real(lower, upper, name);
    }

    private static Output ReadOutput(JsonElement json) =>
        Enum.Parse<OutputKind>(Field(json, "kind").GetString()!) switch
        {
            OutputKind.Objective => IsSet(json, "maximized") ? Output.Maximized : Output.Objective,
            OutputKind.ProgressiveBarrier => Output.ProgressiveBarrier.Between(
                Real(json, "lower"),
                Real(json, "upper")
            ),
            OutputKind.ExtremeBarrier => Output.ExtremeBarrier.Between(Real(json, "lower"), Real(json, "upper")),
            OutputKind.Counted => Output.Counted,
            _ => Output.Extra,
        } with
        {
            Name = NameOf(json),
        };

    private static string? NameOf(JsonElement json) => Field(json, "name").GetString() is [_, ..] name ? name : null;

    private static double Real(JsonElement json, string name) => JournalReader.Real(Field(json, name));

    // What is not set is not written, so that an older journal describes the same problem in the same words.
    private static void WriteVariable(Utf8JsonWriter json, Problem problem, int i)
    {
        Variable variable = problem.Variables[i];
        json.WriteText("name", variable.Name);
        json.WriteBoolean("categorical", variable.IsCategorical);
        json.WriteReals("values", variable.Values);
        json.WriteReal("lower", variable.Lower);
        json.WriteReal("upper", variable.Upper);
        json.WriteReal("granularity", variable.Granularity);
        if (!variable.Labels.IsEmpty)
            WriteLabels(json, variable.Labels);
        if (problem.IsLogarithmic(i))
            json.WriteBoolean("logarithmic", true);
        if (variable.Digits is { } digits)
            json.WriteNumber("digits", digits);
        if (variable.Condition is not { } condition)
            return;
        json.WriteStartObject("condition");
        json.WriteText("variable", condition.Variable);
        WriteLabels(json, condition.Labels);
        json.WriteEndObject();
    }

    private static void WriteLabels(Utf8JsonWriter json, ImmutableArray<string> labels)
    {
        json.WriteStartArray("labels");
        foreach (string label in labels)
            json.WriteStringValue(Encoding.UTF8.GetBytes(label));
        json.WriteEndArray();
    }

    private static void WriteOutput(Utf8JsonWriter json, Output output)
    {
        json.WriteText("name", output.Name);
        json.WriteString("kind", output.Kind.ToString());
        if (output.IsMaximized)
            json.WriteBoolean("maximized", true);
        if (!output.IsConstraint)
            return;
        json.WriteReal("lower", output.Lower);
        json.WriteReal("upper", output.Upper);
    }
}
