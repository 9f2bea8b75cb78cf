using System.Text;
using SurrogateMads.Running;

namespace SurrogateMads.Cli;

/// <summary>A stream of the console that may close or fill up, which is no reason to end a run.</summary>
/// <param name="inner">The stream.</param>
/// <param name="onFailure">Hears the cause of the first failure.</param>
internal sealed class ForgivingWriter(TextWriter inner, Action<string>? onFailure = null) : TextWriter
{
    private int failures;

    public TextWriter Inner => inner;

    public override Encoding Encoding => inner.Encoding;

    public override void Write(char value) => Try(() => inner.Write(value));

    public override void Write(char[] buffer, int index, int count) => Try(() => inner.Write(buffer, index, count));

    public override void Write(string? value) => Try(() => inner.Write(value));

    public override void WriteLine(string? value) => Try(() => inner.WriteLine(value));

    public override void Flush() => Try(inner.Flush);

    private void Try(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (TextFile.IsWriteFailure(error))
        {
            if (Interlocked.Increment(ref failures) == 1)
                onFailure?.Invoke(TextFile.CauseOf(error));
        }
    }
}
