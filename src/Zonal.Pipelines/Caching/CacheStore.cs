using System.Security.Cryptography;
using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>
/// A folder of entries, each named by its key. An entry appears whole, by a rename, and begins with the SHA-256 of its key and
/// content; one that fails that check counts as absent. So runs may share the folder, and may be killed at any moment.
/// </summary>
internal sealed class CacheStore(string folder)
{
    public string Folder => folder;

    /// <summary>Why an entry could not be written, if one could not. A run goes on without it.</summary>
    public string? Trouble { get; private set; }

    /// <summary>For a check, which neither marks an entry as used nor removes a damaged one.</summary>
    public bool IsReadOnly { get; init; }

    /// <summary>A run finds out about damage when it reads the entry. A check has only this to go by.</summary>
    public bool Has(string key) => IsReadOnly ? Read(key) is not null : File.Exists(PathOf(key));

    public byte[]? Read(string key) =>
        PathOf(key) is var path && File.Exists(path) && !Disk.Guard(key, () => Unsealed(key, path)).Fails(out var content, out _)
            ? content
            : null;

    public void Write(string key, byte[] content) => Write(key, new MemoryStream(content));

    public void Write(string key, Stream content)
    {
        if (IsReadOnly || Trouble is not null)
        {
            return;
        }
        var draft = $"{PathOf(key)}.{Guid.NewGuid():N}.draft";
        var trouble = Disk.Guard(
                folder,
                () =>
                {
                    Directory.CreateDirectory(Path.GetDirectoryName(draft)!);
                    try
                    {
                        WriteSealed(key, content, draft);
                        File.Move(draft, PathOf(key), overwrite: true);
                        return Outcomes.Done;
                    }
                    finally
                    {
                        File.Delete(draft);
                    }
                }
            )
            .Match(_ => (string?)null, error => error.Message);
        Trouble ??= trouble;
    }

    private Fin<byte[]> Unsealed(string key, string path)
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        var (seal, content) = (
            new byte[SHA256.HashSizeInBytes],
            new byte[Math.Clamp(RandomAccess.GetLength(file) - SHA256.HashSizeInBytes, 0, Array.MaxLength)]
        );
        RandomAccess.Read(file, [seal, content], 0);
        var isWhole = seal.AsSpan().SequenceEqual(Seal(key, content));
        if (!IsReadOnly)
        {
            // The time of last use is what pruning goes by. Another user's entry may refuse it, and still serves.
            _ = Disk.Guard(
                key,
                () =>
                {
                    if (!isWhole)
                    {
                        File.Delete(path);
                    }
                    else if (OperatingSystem.IsWindows())
                    {
                        File.SetLastWriteTimeUtc(path, DateTime.UtcNow);
                    }
                    else
                    {
                        // Quicker, but Windows allows it only through a handle that may write.
                        File.SetLastWriteTimeUtc(file, DateTime.UtcNow);
                    }
                    return Outcomes.Done;
                }
            );
        }
        return isWhole ? content : Error.New("the entry is damaged");
    }

    private static void WriteSealed(string key, Stream content, string path)
    {
        using var file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write);
        using var hash = Sealing(key);
        using var buffer = System.Buffers.MemoryPool<byte>.Shared.Rent(1 << 17);
        for (long offset = SHA256.HashSizeInBytes; content.Read(buffer.Memory.Span) is > 0 and var count; offset += count)
        {
            hash.AppendData(buffer.Memory.Span[..count]);
            RandomAccess.Write(file, buffer.Memory.Span[..count], offset);
        }
        RandomAccess.Write(file, hash.GetHashAndReset(), 0);
    }

    private static byte[] Seal(string key, ReadOnlySpan<byte> content)
    {
        using var hash = Sealing(key);
        hash.AppendData(content);
        return hash.GetHashAndReset();
    }

    private static IncrementalHash Sealing(string key)
    {
        var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Convert.FromHexString(key));
        return hash;
    }

    private string PathOf(string key) => Path.Combine(folder, key[..2], key[2..]);
}
