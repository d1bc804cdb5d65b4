using System.Text.RegularExpressions;
using Zonal.Data;

namespace Zonal.Pipelines;

internal readonly record struct CacheSize(long Entries, long Bytes);

/// <summary>Measures and prunes a cache. It knows its own files by their names, follows no link, and leaves all else alone.</summary>
internal static partial class CacheFolder
{
    // Anything younger may belong to a run that is still going.
    private static readonly TimeSpan DraftLife = TimeSpan.FromDays(1);
    private static readonly TimeSpan JobLife = TimeSpan.FromDays(30);

    public static Fin<CacheSize> Size(string folder) => Disk.Guard<CacheSize>(folder, () => SizeOf(Files(folder, EntryName())));

    /// <summary>Removes the entries last used before a time, then the least recently used beyond a size. Gives what was removed.</summary>
    public static Fin<CacheSize> Prune(string folder, DateTime now, TimeSpan unusedFor, long mostBytes) =>
        Disk.Guard<CacheSize>(
            folder,
            () =>
            {
                var total = 0L;
                FileInfo[] doomed =
                [
                    .. Files(folder, EntryName())
                        .OrderByDescending(entry => entry.LastWriteTimeUtc)
                        .Where(entry => (total += entry.Length) > mostBytes || now - entry.LastWriteTimeUtc > unusedFor),
                ];
                var removed = SizeOf(doomed);
                doomed
                    .Concat(Files(folder, DraftName()).Where(draft => now - draft.LastWriteTimeUtc > DraftLife))
                    .ToList()
                    .ForEach(file => file.Delete());
                Folders(Path.Combine(folder, SlurmExecutor.JobsFolder), JobName())
                    .Where(job => now - job.LastWriteTimeUtc > JobLife)
                    .ToList()
                    .ForEach(job => job.Delete(recursive: true));
                return removed;
            }
        );

    private static CacheSize SizeOf(FileInfo[] entries) => new(entries.Length, entries.Sum(entry => entry.Length));

    private static IEnumerable<DirectoryInfo> Folders(string parent, Regex name) =>
        Directory.Exists(parent)
            ? new DirectoryInfo(parent).GetDirectories().Where(each => name.IsMatch(each.Name) && each.LinkTarget is null)
            : [];

    private static FileInfo[] Files(string folder, Regex name) =>
        [
            .. Folders(folder, ShelfName())
                .SelectMany(shelf => shelf.GetFiles())
                .Where(file => name.IsMatch(file.Name) && file.Exists),
        ];

    [GeneratedRegex(@"^[0-9a-f]{2}\z")]
    private static partial Regex ShelfName();

    [GeneratedRegex(@"^[0-9a-f]{62}\z")]
    private static partial Regex EntryName();

    [GeneratedRegex(@"^[0-9a-f]{62}\.[0-9a-f]{32}\.draft\z")]
    private static partial Regex DraftName();

    [GeneratedRegex(@"^[0-9a-f]{32}\z")]
    private static partial Regex JobName();
}
