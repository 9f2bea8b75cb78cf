using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace SurrogateMads.Running;

/// <summary>The bytes of each kind of journal line, with its line feed.</summary>
internal static class JournalLines
{
    public const string Format = "surrogatemads-journal";

    public const int Version = 2;

    // People read the causes of failures here, and no browser does.
    private static readonly JsonWriterOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static byte[] Header(Guid run, State start, long? seed, BlackboxCommand? command) =>
        Line(json =>
        {
            json.WriteString("format", Format);
            json.WriteNumber("version", Version);
            json.WriteString("run", run);
            json.WriteText("strategy", start.Strategy.Name);
            if (seed is { } known)
                json.WriteNumber("seed", known);
            json.WritePropertyName("problem");
            ProblemDescription.Write(json, start.Problem, command);
        });

    public static byte[] Evaluation(JournalEntry entry) =>
        Line(json =>
        {
            json.WriteString("type", "evaluation");
            json.WriteNumber("asks", entry.Asks ?? 0);
            if (entry.SharesCall)
                json.WriteBoolean("sameCall", true);
            if (entry.IsUnasked)
                json.WriteBoolean("unasked", true);
            json.WriteAnswer(entry.Evaluation);
            json.WriteText("origin", entry.Origin);
            json.WriteString("start", entry.Start!.Value.UtcDateTime);
            json.WriteNumber("duration", Math.Max(0, entry.Duration!.Value.TotalSeconds));
        });

    public static byte[] SurrogateCall(Evaluation call) =>
        Line(json =>
        {
            json.WriteString("type", "surrogate");
            json.WriteAnswer(call);
        });

    public static byte[] WarmStart(int replayed) =>
        Line(json =>
        {
            json.WriteString("type", "warmStart");
            json.WriteNumber("replayed", replayed);
        });

    public static byte[] Outage(int[] voided, string cause) =>
        Line(json =>
        {
            json.WriteString("type", "outage");
            json.WriteReals("voided", voided.Select(position => (double)position));
            json.WriteText("cause", cause);
        });

    public static byte[] Problem(JsonElement description) =>
        Line(json =>
        {
            json.WriteString("type", "problem");
            json.WritePropertyName("problem");
            description.WriteTo(json);
        });

    public static byte[] End(StopKind reason) =>
        Line(json =>
        {
            json.WriteString("type", "end");
            json.WriteString("reason", reason.ToString());
        });

    public static void WriteReal(this Utf8JsonWriter json, string name, double value)
    {
        json.WritePropertyName(name);
        json.WriteRealValue(value);
    }

    public static void WriteReals(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
            json.WriteRealValue(value);
        json.WriteEndArray();
    }

    // The encoding replaces half a surrogate pair, which a shortened message may end in.
    public static void WriteText(this Utf8JsonWriter json, string name, string? text) =>
        json.WriteString(name, Encoding.UTF8.GetBytes(text ?? ""));

    private static void WriteRealValue(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumberValue(value);
        else
            json.WriteStringValue(Numbers.Format(value));
    }

    private static void WriteAnswer(this Utf8JsonWriter json, Evaluation evaluation)
    {
        json.WriteReals("x", evaluation.X);
        if (evaluation.Outcome is Outcome.Success(var values))
            json.WriteReals("outputs", values);
        else
            json.WriteText("failure", ((Outcome.Failure)evaluation.Outcome).Reason);
    }

    private static byte[] Line(Action<Utf8JsonWriter> writeFields)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, Readable))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }

        return [.. bytes.WrittenSpan, (byte)'\n'];
    }
}
