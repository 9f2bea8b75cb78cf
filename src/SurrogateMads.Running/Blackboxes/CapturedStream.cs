using System.Buffers;

namespace SurrogateMads.Running;

/// <summary>A part of what a process prints. The rest is read and dropped, so that it never blocks.</summary>
/// <param name="keepsEnd">Whether to keep the end, where a crash is explained, and not the beginning.</param>
/// <param name="ending">Cancelled when the process floods the stream.</param>
internal sealed class CapturedStream(bool keepsEnd, CancellationTokenSource ending)
{
    private const int ChunkBytes = 16 << 10;

    private readonly List<byte> kept = [];
    private long total;

    public string Text => TextDecoder.Decode([.. kept]);

    public bool IsFlooded => total >= Limits.FloodBytes;

    public async Task DrainAsync(Stream source, CancellationToken cancellation)
    {
        using IMemoryOwner<byte> chunk = MemoryPool<byte>.Shared.Rent(ChunkBytes);
        while (await source.ReadAsync(chunk.Memory, cancellation).ConfigureAwait(false) is var count and > 0)
        {
            if (keepsEnd && kept.Count >= Limits.StreamBytes)
                kept.RemoveRange(0, Limits.StreamBytes / 2);
            if (kept.Count < Limits.StreamBytes)
                kept.AddRange(chunk.Memory.Span[..count]);
            total += count;
            if (IsFlooded)
            {
                await ending.CancelAsync().ConfigureAwait(false);
                ending.Token.ThrowIfCancellationRequested();
            }
        }
    }
}
