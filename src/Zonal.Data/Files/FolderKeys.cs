using System.Text;

namespace Zonal.Data;

/// <summary>The columns that Spark, Arrow and DuckDB move into folder names such as year=2020.</summary>
internal static class FolderKeys
{
    private const string Absent = "__HIVE_DEFAULT_PARTITION__";

    /// <summary>Adds the keys below a folder, or below a glob's fixed folder if all its files have the same ones.</summary>
    public static ImmutableArray<FileTable> Added(
        ImmutableArray<FileTable> tables,
        string pattern,
        string folder,
        ReadOptions options
    )
    {
        var isFolder = Directory.Exists(Path.GetFullPath(pattern, folder));
        if (!isFolder && !pattern.Contains('*'))
        {
            return tables;
        }
        var root = isFolder ? pattern.TrimEnd('/', '\\') : InputFile.FixedFolder(pattern);
        var keys = tables.Select(table => Keys(table.File.Name[root.Length..])).ToArray();
        var spelling = new Spelling(decimalComma: false, options.Missing);
        return isFolder || keys.All(each => each.Select(key => key.Name).SequenceEqual(keys[0].Select(key => key.Name)))
            ?
            [
                .. tables.Select(
                    (table, i) =>
                        With(table, Array.FindAll(keys[i], key => table.Columns.All(column => column.Name != key.Name)), spelling)
                ),
            ]
            : tables;
    }

    private static (string Name, byte[] Cell)[] Keys(string path) =>
        [
            .. path.Split('/')[..^1]
                .Select(name => name.Split('=', 2))
                .Where(parts => parts is [not "", _])
                .Select(parts =>
                    (
                        Uri.UnescapeDataString(parts[0]),
                        Encoding.UTF8.GetBytes(parts[1] == Absent ? "" : Uri.UnescapeDataString(parts[1]))
                    )
                ),
        ];

    private static FileTable With(FileTable table, (string Name, byte[] Cell)[] keys, Spelling spelling)
    {
        var own = table.Columns.Length;
        var cells = Array.ConvertAll(keys, key => WrittenValues.Packed([key.Cell.Length], key.Cell, spelling));
        Batch Widened(Batch batch, int[] columns)
        {
            var next = 0;
            return batch.WithColumns(
                columns.Select(column => column < own ? batch.Columns[next++] : cells[column - own].Take(new int[batch.Count]))
            );
        }
        return keys.Length == 0
            ? table
            : table with
            {
                Columns =
                [
                    .. table.Columns,
                    .. keys.Select((key, i) => new FileColumn(key.Name, null, () => cells[i].Narrowest())),
                ],
                Read = columns =>
                    table
                        .Read(Array.FindAll(columns, column => column < own))
                        .Select(read => (Func<Fin<Batch>>)(() => read().Map(batch => Widened(batch, columns)))),
                Detected = table.Detected.Add(new("folder_keys", string.Join(", ", keys.Select(key => key.Name)))),
            };
    }
}
