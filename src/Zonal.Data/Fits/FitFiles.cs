namespace Zonal.Data;

/// <summary>Fits from and to files.</summary>
public static class FitFiles
{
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

    internal static Fin<FileTable> Open(string path, string folder) => ModelFiles.Open(path, folder, "fit", "a fit");

    internal static Fin<ImmutableArray<(GroupKey Key, Fit Fit)>> Groups(FileTable file) => ModelFiles.Groups(file, "fit", StoredFit.Read);
}
