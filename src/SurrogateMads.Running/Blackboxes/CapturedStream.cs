using System.Buffers;

namespace SurrogateMads.Running;

/// <summary>The beginning of what a process prints. The rest is read and dropped, so that it never blocks.</summary>
internal sealed class CapturedStream
{
    private readonly ArrayBufferWriter<byte> kept = new();

    public string Text => TextDecoder.Decode(kept.WrittenSpan.ToArray());

    public async Task DrainAsync(Stream source, CancellationToken cancellation)
    {
        while (await source.ReadAsync(kept.GetMemory(1024), cancellation).ConfigureAwait(false) is var count and > 0)
            kept.Advance(Math.Min(count, Limits.StreamBytes - kept.WrittenCount));
    }
}
