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

    public bool Has(string key) => File.Exists(PathOf(key));

    public byte[]? Read(string key) =>
        !Has(key)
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
                                (isWhole ? Touch : (Action<string>)File.Delete)(PathOf(key));
                                return Outcomes.Done;
                            }
                        );
                        return isWhole ? bytes[SHA256.HashSizeInBytes..] : null;
                    },
                    _ => null
                );

    public void Write(string key, byte[] content)
    {
        var draft = $"{PathOf(key)}.{Guid.NewGuid():N}.draft";
        Trouble ??= Disk.Guard(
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
