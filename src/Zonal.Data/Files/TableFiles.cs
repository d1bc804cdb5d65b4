namespace Zonal.Data;

/// <summary>Tables from and to files.</summary>
public static class TableFiles
{
    private static readonly string[] Extensions = [".parquet", ".csv", ".tsv"];

    /// <summary>A text or Parquet file, a folder of them, or a glob. Only the headers are read here.</summary>
    public static Fin<Table> Read(string path, ReadOptions? options = null) =>
        Open(path, Directory.GetCurrentDirectory(), options ?? new()).Bind(Stacked);

    /// <summary>Returns the number of rows written.</summary>
    public static Fin<long> WriteParquet(Table table, string path) => ParquetWriting.Write(table, path, []);

    internal static Fin<ImmutableArray<FileTable>> Open(string pattern, string folder, ReadOptions options) =>
        from _ in Outcomes.Require(
            options.Separator is null or (< (char)128 and not ('"' or '\n' or '\r')),
            "the separator must be one ASCII character, and not a quote"
        )
        from __ in Outcomes.Require(
            options.Columns.Distinct().Count() == options.Columns.Length,
            "`columns` names a column twice"
        )
        from files in InputFile.Matching(pattern, folder, Extensions)
        from tables in Enumerable
            .Range(0, files.Length)
            .Each(part =>
                IsParquet(files[part])
                    .Bind(parquet => parquet ? ParquetTable.Open(files[part], part) : TextTable.Open(files[part], part, options))
            )
        from ___ in Directory.Exists(Path.GetFullPath(pattern, folder))
            ? tables.Each(table => Unpartitioned(table, pattern)).Map(_ => Unit.Default)
            : Outcomes.Done
        select tables;

    /// <summary>The files' rows one after another. Columns are matched by name.</summary>
    internal static Fin<Table> Stacked(ImmutableArray<FileTable> files)
    {
        var positions = files
            .Select(file => file.Columns.Select((column, i) => (column.Name, i)).DistinctBy(pair => pair.Name).ToDictionary())
            .ToArray();
        for (var i = 1; i < files.Length; i++)
        {
            if (
                positions[0]
                    .Keys.Except(positions[i].Keys)
                    .Concat(positions[i].Keys.Except(positions[0].Keys))
                    .FirstOrDefault() is
                { } odd
            )
            {
                return Error.New(
                    $"only one of {files[0].File.Name} and {files[i].File.Name} has a column {Wording.Quoted(odd)}; "
                        + "files that are read together need the same columns, so narrow the glob"
                );
            }
        }
        return new Table(
            positions[0].Keys.Select(name => Shared([.. files.Select((file, i) => file.Columns[positions[i][name]])])),
            names => new([.. files.Select((file, i) => file.Read([.. names.Select(name => positions[i][name])]))])
        );
    }

    // Spark and Arrow move a column into folder names such as year=2020, where it would be lost without a word.
    private static Fin<Unit> Unpartitioned(FileTable table, string folder) =>
        table
            .File.Name[folder.TrimEnd('/', '\\').Length..]
            .Split('/')[..^1]
            .Select(name => name.Split('='))
            .FirstOrDefault(parts => parts.Length == 2 && table.Columns.All(column => column.Name != parts[0]))
            is [var key, _]
            ? Error.New(
                $"{table.File.Name}: the column {Wording.Quoted(key)} is held in folder names, which are not read; to read the files without it, give a glob such as {Wording.Quoted(folder.TrimEnd('/', '\\') + "/**/*" + Path.GetExtension(table.File.Name))}"
            )
            : Outcomes.Done;

    private static Field Shared(FileColumn[] columns) =>
        new(
            columns[0].Name,
            columns.All(column => column.Declared == columns[0].Declared) ? columns[0].Declared : null,
            () =>
                columns
                    .Each(column => column.Settle())
                    .Map(types => types.SelectMany(each => each).DefaultIfEmpty(ColumnType.Number).Aggregate(Field.Widest))
        )
        {
            Unreadable = columns.Select(column => column.Unreadable).FirstOrDefault(why => why is not null),
        };

    private static Fin<bool> IsParquet(InputFile file) =>
        Disk.Guard<bool>(
            file.Name,
            () =>
            {
                using var stream = file.Open();
                if (!stream.CanSeek)
                {
                    return Error.New(
                        $"{file.Name} is a pipe or a device; a table is read more than once, so save it to a file first"
                    );
                }
                Span<byte> magic = stackalloc byte[4];
                stream.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
                return magic.SequenceEqual("PAR1"u8) || file.Name.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase);
            }
        );
}
