using System.Text.Json;
using static SurrogateMads.Running.JournalReader;

namespace SurrogateMads.Running;

/// <summary>What gives a journal's evaluations their meaning.</summary>
internal static class ProblemDescription
{
    public const string Blackbox = "blackbox";

    public static void Write(Utf8JsonWriter json, Problem problem, BlackboxCommand? command)
    {
        json.WriteStartObject();
        WriteEach("variables", problem.Variables, WriteVariable);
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
        json.WriteEndObject();

        void WriteEach<T>(string name, ImmutableArray<T> items, Action<Utf8JsonWriter, T> writeFields)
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

    private static Variable ReadVariable(JsonElement json)
    {
        string? name = NameOf(json);
        (double lower, double upper) = (Real(json, "lower"), Real(json, "upper"));
        return Field(json, "categorical").GetBoolean() ? Variable.Categorical((int)upper + 1, name)
            : Reals(json, "values") is { Count: > 0 } values ? Variable.OneOf(values, name)
            : Real(json, "granularity") is > 0 and var step ? Variable.Granular(step, lower, upper, name)
            : Variable.Real(lower, upper, name);
    }

    private static Output ReadOutput(JsonElement json) =>
        Enum.Parse<OutputKind>(Field(json, "kind").GetString()!) switch
        {
            OutputKind.Objective => Output.Objective,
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

    private static void WriteVariable(Utf8JsonWriter json, Variable variable)
    {
        json.WriteText("name", variable.Name);
        json.WriteBoolean("categorical", variable.IsCategorical);
        json.WriteReals("values", variable.Values);
        json.WriteReal("lower", variable.Lower);
        json.WriteReal("upper", variable.Upper);
        json.WriteReal("granularity", variable.Granularity);
    }

    private static void WriteOutput(Utf8JsonWriter json, Output output)
    {
        json.WriteText("name", output.Name);
        json.WriteString("kind", output.Kind.ToString());
        if (!output.IsConstraint)
            return;
        json.WriteReal("lower", output.Lower);
        json.WriteReal("upper", output.Upper);
    }
}
