using System.Buffers;

namespace SurrogateMads.Running;

/// <summary>A part of what a process prints. The rest is read and dropped, so that it never blocks.</summary>
/// <remarks>It may be read while it is being filled.</remarks>
/// <param name="keepsEnd">Whether to keep the end, where a crash is explained, and not the beginning.</param>
/// <param name="ending">Cancelled when the process floods the stream; null if the caller watches the total.</param>
/// <param name="mostBytes">How much to keep.</param>
internal sealed class CapturedStream(
    bool keepsEnd,
    CancellationTokenSource? ending = null,
    int mostBytes = Limits.StreamBytes
)
{
    private const int ChunkBytes = 64 << 10;

    private readonly List<byte> kept = [];
    private long total;

    public string Text
    {
        get
        {
            lock (kept)
                return TextDecoder.Decode([.. kept]);
        }
    }

    /// <summary>The bytes printed, whether kept or not.</summary>
    public long Total => Interlocked.Read(ref total);

    public bool IsFlooded => Total >= Limits.FloodBytes;

    public async Task DrainAsync(Stream source, CancellationToken cancellation)
    {
        using IMemoryOwner<byte> chunk = MemoryPool<byte>.Shared.Rent(ChunkBytes);
        while (await source.ReadAsync(chunk.Memory, cancellation).ConfigureAwait(false) is var count and > 0)
        {
            lock (kept)
            {
                if (keepsEnd && kept.Count >= mostBytes)
                    kept.RemoveRange(0, mostBytes / 2);
                if (kept.Count < mostBytes)
                    kept.AddRange(chunk.Memory.Span[..count]);
            }

            Interlocked.Add(ref total, count);
            if (ending is not null && IsFlooded)
            {
                await ending.CancelAsync().ConfigureAwait(false);
                ending.Token.ThrowIfCancellationRequested();
            }
        }
    }
}
