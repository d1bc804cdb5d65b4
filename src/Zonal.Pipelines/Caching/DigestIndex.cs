using System.Buffers;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>
/// The SHA-256 of each input of the last run, beside a fingerprint of its content that is several times quicker to take.
/// Every byte is still read: a time stamp only says whether the fingerprint is worth trying alone. The fingerprint is a
/// chain of GMAC tags under a random key, so no one without the cache can make two files that share one.
/// </summary>
internal sealed class DigestIndex
{
    /// <summary>Less than this is hashed in the time that the index takes to load.</summary>
    public const long LeastBytes = 8 << 20;

    private const int BlockBytes = 1 << 17;
    private const int TagBytes = 16;

    private readonly byte[] secret = RandomNumberGenerator.GetBytes(16);
    private readonly Dictionary<string, Entry> earlier = [];
    private readonly ConcurrentDictionary<string, Entry> current = new();

    /// <param name="stored">What <see cref="Changed"/> gave, or null to begin afresh.</param>
    public DigestIndex(byte[]? stored)
    {
        if (stored is null)
        {
            return;
        }
        using var reader = new BinaryReader(new MemoryStream(stored));
        secret = reader.ReadBytes(secret.Length);
        for (var count = reader.ReadInt32(); count > 0; count--)
        {
            earlier[reader.ReadString()] = new(reader.ReadInt64(), reader.ReadInt64(), reader.ReadString(), reader.ReadString());
        }
    }

    public Fin<FileDigest> Digest(InputFile file, DateTime written) =>
        Disk.Guard<FileDigest>(
            file.Name,
            () =>
            {
                if (
                    !earlier.TryGetValue(file.Name, out var entry)
                    || entry.Ticks != written.Ticks
                    || Scan(file, null) != (entry.Bytes, entry.Fingerprint)
                )
                {
                    using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
                    var (bytes, fingerprint) = Scan(file, hash);
                    entry = new(written.Ticks, bytes, fingerprint, Convert.ToHexStringLower(hash.GetHashAndReset()));
                }
                current[file.Name] = entry;
                return new FileDigest(entry.Bytes, entry.Sha256);
            }
        );

    /// <summary>The index of the files digested so far, or null if it holds nothing new.</summary>
    public byte[]? Changed()
    {
        if (current.All(pair => ReferenceEquals(pair.Value, earlier.GetValueOrDefault(pair.Key))))
        {
            return null;
        }
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(secret);
        writer.Write(current.Count);
        foreach (var (name, entry) in current)
        {
            writer.Write(name);
            writer.Write(entry.Ticks);
            writer.Write(entry.Bytes);
            writer.Write(entry.Fingerprint);
            writer.Write(entry.Sha256);
        }
        return bytes.ToArray();
    }

    // Each block is tagged together with the tag before it. Tags stay beside their key, so one nonce serves.
    private (long Bytes, string Fingerprint) Scan(InputFile file, IncrementalHash? hash)
    {
        using var stream = file.Open(buffered: false);
        using var gmac = new AesGcm(secret, TagBytes);
        using var rented = MemoryPool<byte>.Shared.Rent(TagBytes + BlockBytes);
        var buffer = rented.Memory.Span[..(TagBytes + BlockBytes)];
        Span<byte> tag = stackalloc byte[TagBytes],
            nonce = stackalloc byte[12];
        var bytes = 0L;
        for (var count = BlockBytes; count == BlockBytes; bytes += count)
        {
            tag.CopyTo(buffer);
            count = stream.ReadAtLeast(buffer[TagBytes..], BlockBytes, throwOnEndOfStream: false);
            gmac.Encrypt(nonce, [], [], tag, buffer[..(TagBytes + count)]);
            hash?.AppendData(buffer.Slice(TagBytes, count));
        }
        return (bytes, Convert.ToHexStringLower(tag));
    }

    private sealed record Entry(long Ticks, long Bytes, string Fingerprint, string Sha256);
}
