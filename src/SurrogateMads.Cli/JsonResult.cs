using System.Text;
using System.Text.Json;

namespace SurrogateMads.Cli;

/// <summary>The object that <c>--json</c> prints.</summary>
internal static class JsonResult
{
    public static string Of(Result result)
    {
        using var bytes = new MemoryStream();

        // The default encoder writes ASCII alone, which survives any console's code page.
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            json.WriteBoolean("feasible", result.IsFeasible);
            json.WritePropertyName("x");
            Write(json, result.Closest?.X);
            json.WritePropertyName("objective");
            Write(json, result.Closest?.Objective);
            json.WriteNumber("evaluations", result.Evaluations);
            if (result.State.Problem.Surrogate is not null)
                json.WriteNumber("surrogateCalls", result.SurrogateCalls);
            json.WriteString("stopReason", result.StopReason.Message);
            if (result.Estimate is { StandardError: var error } && double.IsFinite(error))
                json.WriteNumber("standardError", error);
            if (result.State.Problem.HasSeveralObjectives)
                WriteFront(json, result.Front);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static void WriteFront(Utf8JsonWriter json, IEnumerable<Trial> front)
    {
        json.WriteStartArray("front");
        foreach (Trial trial in front)
        {
            json.WriteStartObject();
            json.WritePropertyName("x");
            Write(json, trial.X);
            json.WritePropertyName("objectives");
            Write(json, trial.Objectives);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, Point? point)
    {
        if (point is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartArray();
        foreach (double coordinate in point)
            json.WriteNumberValue(coordinate);
        json.WriteEndArray();
    }

    // JSON has no infinity, and null means that no evaluation succeeded. Readers round 1e999 to infinity.
    private static void Write(Utf8JsonWriter json, double? number)
    {
        if (number is not { } value)
            json.WriteNullValue();
        else if (double.IsInfinity(value))
            json.WriteRawValue(value > 0 ? "1e999" : "-1e999");
        else
            json.WriteNumberValue(value);
    }
}
