namespace Zonal.Data;

/// <summary>Fits from and to files.</summary>
public static class FitFiles
{
    private const string ModelFile = "model.parquet";

    /// <summary>The fit in a folder that `save` wrote, or in its model.parquet.</summary>
    public static Fin<Fit> Read(string path) =>
        ReadGroups(path)
            .Bind<Fit>(groups =>
                groups is [var only]
                    ? only.Fit
                    : Error.New($"{path} holds a fit for each of {groups.Length} groups; use ReadGroups")
            );

    /// <summary>The fits that were saved after `groupBy`, each with its key as a table of one row.</summary>
    public static Fin<ImmutableArray<(Table Key, Fit Fit)>> ReadGroups(string path) =>
        Open(path, Directory.GetCurrentDirectory())
            .Bind(Groups)
            .Map(groups => groups.Select(group => (Table.Of(group.Key.Cells), group.Fit)).ToImmutableArray());

    /// <summary>Writes the one Parquet file that <see cref="Read"/> needs, and returns its number of rows.</summary>
    public static Fin<long> Write(Fit fit, string path) => TableFiles.WriteParquet(StoredFit.Fields(fit).ToTable(), path);

    /// <summary>Coefficients in the text format of SHTOOLS, up to a degree if one is given, as a fit with no band.</summary>
    public static Fin<Fit> ReadCoefficients(string path, HarmonicConvention? convention = null, int? degree = null) =>
        from _ in Outcomes.Require(
            degree is null or (>= 0 and <= CoefficientText.MaxDegree),
            $"the degree must be from 0 to {CoefficientText.MaxDegree}"
        )
        from file in InputFile.Named(path)
        from read in CoefficientText.Read(file, convention ?? new(Normalisation.FourPi), degree)
        select read.Fit;

    /// <summary>Writes a fit's coefficients in the text format of SHTOOLS, and returns the number of lines.</summary>
    public static Fin<long> WriteCoefficients(Fit fit, string path, HarmonicConvention? convention = null) =>
        Disk.Guard(path, () => CoefficientText.Write(fit, convention ?? new(Normalisation.FourPi), path));

    internal static Fin<FileTable> Open(string path, string folder) =>
        from name in Named(path, folder)
        from files in TableFiles.Open(name, folder, new())
        from _ in Outcomes.Require(
            files is [var only] && !ModelFields.Columns.Except(only.Columns.Select(column => column.Name)).Any(),
            $"{Wording.Quoted(name)} is not one saved fit; name the folder that `save` wrote for a fit"
        )
        select files[0];

    internal static Fin<ImmutableArray<(GroupKey Key, Fit Fit)>> Groups(FileTable file) =>
        from table in TableFiles.Stacked([file])
        from fields in table.Texts(ModelFields.Columns[0])
        from indices in table.Numbers(ModelFields.Columns[1])
        from numbers in table.Numbers(ModelFields.Columns[2])
        from texts in table.Texts(ModelFields.Columns[3])
        from keys in new Table(table.Fields.Where(field => !ModelFields.Columns.Contains(field.Name)), table.Read).Collect()
        from _ in Outcomes.Require(fields.Length > 0, $"{file.File.Name} has no rows; save the fit again")
        let cells = keys.Select(key => key.Values).ToArray()
        from groups in Enumerable
            .Range(0, fields.Length)
            .GroupBy(row => RowKeys.Of(cells, row))
            .Each(rows =>
                StoredFit
                    .Read(
                        ModelFields.Of(rows.Select(row => (fields[row] ?? "", indices[row], numbers[row], (string?)texts[row])))
                    )
                    .Reworded(error => Error.New($"{file.File.Name} {error.Message}"))
                    .Map(fit =>
                        (new GroupKey([.. keys.Select(key => new Column(key.Name, key.Values.Take([rows.First()])))]), fit)
                    )
            )
        select groups;

    private static Fin<string> Named(string path, string folder) =>
        path.Length == 0 || !Directory.Exists(Path.Combine(folder, path)) ? Outcomes.Ok(path)
        : File.Exists(Path.Combine(folder, path, ModelFile)) ? Outcomes.Ok($"{path.TrimEnd('/', '\\')}/{ModelFile}")
        : Error.New(
            $"the folder {Wording.Quoted(path)} has no {ModelFile}; name the folder that `save` wrote for a fit, such as out/comets/fit"
        );
}
