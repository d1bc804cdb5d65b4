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
        !File.Exists(PathOf(key))
            ? null
            : Disk.Guard<byte[]>(key, () => File.ReadAllBytes(PathOf(key)))
                .Match(
                    bytes =>
                    {
                        var isWhole =
                            bytes.Length >= SHA256.HashSizeInBytes
                            && bytes.AsSpan().StartsWith(Seal(key, bytes.AsSpan(SHA256.HashSizeInBytes)));
                        // The time of last use is what pruning goes by.
                        _ = Disk.Guard(
                            key,
                            () =>
                            {
                                if (!IsReadOnly)
                                {
                                    (isWhole ? Touch : (Action<string>)File.Delete)(PathOf(key));
                                }
                                return Outcomes.Done;
                            }
                        );
                        return isWhole ? bytes[SHA256.HashSizeInBytes..] : null;
                    },
                    _ => null
                );

    public void Write(string key, byte[] content)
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
                        File.WriteAllBytes(draft, [.. Seal(key, content), .. content]);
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

    private static void Touch(string path) => File.SetLastWriteTimeUtc(path, DateTime.UtcNow);

    private static byte[] Seal(string key, ReadOnlySpan<byte> content)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Convert.FromHexString(key));
        hash.AppendData(content);
        return hash.GetHashAndReset();
    }

    private string PathOf(string key) => Path.Combine(folder, key[..2], key[2..]);
}
