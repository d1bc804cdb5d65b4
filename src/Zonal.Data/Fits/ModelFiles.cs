namespace Zonal.Data;

/// <summary>The table `model` in a file, whether it holds fits or models of shapes.</summary>
internal static class ModelFiles
{
    private const string ModelFile = "model.parquet";

    /// <summary>The noun is what the file should hold, and the origin completes "the folder that `save` wrote for".</summary>
    public static Fin<FileTable> Open(string path, string folder, string noun, string origin) =>
        from name in Named(path, folder, origin)
        from files in TableFiles.Open(name, folder, new())
        from _ in Outcomes.Require(
            files is [var only] && !ModelFields.Columns.Except(only.Columns.Select(column => column.Name)).Any(),
            $"{Wording.Quoted(name)} is not one saved {noun}; name the folder that `save` wrote for {origin}"
        )
        select files[0];

    public static Fin<ImmutableArray<(GroupKey Key, T Model)>> Groups<T>(
        FileTable file,
        string noun,
        Func<ModelFields, Fin<T>> read
    ) =>
        from table in TableFiles.Stacked([file])
        from fields in table.Texts(ModelFields.Columns[0])
        from indices in table.Numbers(ModelFields.Columns[1])
        from numbers in table.Numbers(ModelFields.Columns[2])
        from texts in table.Texts(ModelFields.Columns[3])
        from keys in new Table(table.Fields.Where(field => !ModelFields.Columns.Contains(field.Name)), table.Read).Collect()
        from _ in Outcomes.Require(fields.Length > 0, $"{file.File.Name} has no rows; save the {noun} again")
        let cells = keys.Select(key => key.Values).ToArray()
        from groups in Enumerable
            .Range(0, fields.Length)
            .GroupBy(row => RowKeys.Of(cells, row))
            .Each(rows =>
                read(ModelFields.Of(rows.Select(row => (fields[row] ?? "", indices[row], numbers[row], (string?)texts[row]))))
                    .Reworded(error => Error.New($"{file.File.Name} {error.Message}"))
                    .Map(model =>
                        (new GroupKey([.. keys.Select(key => new Column(key.Name, key.Values.Take([rows.First()])))]), model)
                    )
            )
        select groups;

    /// <summary>Tests the version and the checksum first. A failure's message completes "the file".</summary>
    public static Fin<T> Checked<T>(this ModelFields model, Func<ModelFields, T> rebuild)
    {
        const string Update = "update Zonal to read it";
        const string Again = "run the pipeline that saved it again, or restore a copy";
        try
        {
            return model.Number("version") is > ModelFields.Version and var version
                    ? Error.New(
                        $"has version {Wording.Exact(version)} of the format, and this Zonal reads up to {ModelFields.Version}; {Update}"
                    )
                : !model.IsIntact ? Error.New($"is damaged or was edited: its checksum does not match; {Again}")
                : rebuild(model);
        }
        catch (FormatException fault)
        {
            return Error.New($"is damaged: {fault.Message}; {Again}");
        }
        catch (NotSupportedException unknown)
        {
            return Error.New($"comes from a newer Zonal: this one does not know {unknown.Message}; {Update}");
        }
    }

    private static Fin<string> Named(string path, string folder, string origin) =>
        path.Length == 0 || !Directory.Exists(Path.Combine(folder, path)) ? Outcomes.Ok(path)
        : File.Exists(Path.Combine(folder, path, ModelFile)) ? Outcomes.Ok($"{path.TrimEnd('/', '\\')}/{ModelFile}")
        : Error.New(
            $"the folder {Wording.Quoted(path)} has no {ModelFile}; name the folder that `save` wrote for {origin}, such as out/PIPELINE/NAME"
        );
}
