namespace Zonal.Data;

/// <summary>Masks and label volumes from files.</summary>
internal static class VolumeFiles
{
    public static ImmutableArray<string> Extensions { get; } = [".tif", ".tiff", ".nii", ".nrrd"];

    public static bool IsVolume(InputFile file) => Extensions.Contains(MeshFiles.ExtensionOf(file.Name));

    /// <summary>A failure does not name the file: it is listed beside it.</summary>
    public static Fin<LabelVolume> Read(InputFile file, double? threshold = null) =>
        MeshFiles.Guarded(() => Decoded(file, threshold));

    private static Fin<LabelVolume> Decoded(InputFile file, double? threshold)
    {
        if (file.Stamp().Bytes == 0)
        {
            return Error.New("the file is empty");
        }
        if (IsPointer(file))
        {
            return Error.New("it is a Git LFS pointer, not the volume; run `git lfs pull`");
        }
        using var reader = new ByteReader(file);
        return MeshFiles.ExtensionOf(file.Name) switch
        {
            ".nii" => NiftiReading.Read(reader, threshold),
            ".nrrd" => NrrdReading.Read(reader, threshold),
            _ => TiffReading.Read(reader, threshold),
        };
    }

    private static bool IsPointer(InputFile file)
    {
        using var stream = file.Open(buffered: false);
        Span<byte> start = stackalloc byte[MeshFiles.LfsPointer.Length];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual(MeshFiles.LfsPointer);
    }
}
