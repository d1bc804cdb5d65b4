namespace Zonal.Data;

/// <summary>Gathers a volume row by row, so that its voxels are never held at once. A fault is a <see cref="MalformedFileException"/>.</summary>
internal sealed class VolumeBuilder
{
    public const int MostSide = 8192;
    public const long MostVoxels = 1L << 31;
    public const int MostRuns = 20_000_000;

    // A writer that stores labels as scaled integers gives them back only nearly.
    private const double LabelTolerance = 0.02;

    // Beyond this a double cannot tell neighbouring labels apart.
    private const double MostLabel = 1L << 53;

    private readonly List<(VoxelRun Run, long Label)> runs = [];
    private readonly (int Columns, int Rows, int Slices) size;
    private int rowsRead;

    public VolumeBuilder(long columns, long rows, long slices)
    {
        var claimed = $"{Wording.Grouped(columns)} by {Wording.Grouped(rows)} by {Wording.Grouped(slices)} voxels";
        if (columns < 1 || rows < 1 || slices < 1)
        {
            throw MalformedFileException.Damaged($"the header claims {claimed}");
        }
        if (columns > MostSide || rows > MostSide || slices > MostSide || columns * rows * slices > MostVoxels)
        {
            throw new MalformedFileException(
                $"the header claims {claimed}, past the limit of {Wording.Grouped(MostSide)} a side or {Wording.Grouped(MostVoxels)} in all; crop it"
            );
        }
        if (slices == 1)
        {
            throw new MalformedFileException("it is a single slice, and bounds no solid; save all the slices as one stack");
        }
        size = ((int)columns, (int)rows, (int)slices);
        Row = new double[columns];
    }

    /// <summary>If given, the voxels that reach it have the label 1, and the rest are background.</summary>
    public double? Threshold { get; init; }

    /// <summary>The values of the row being read.</summary>
    public double[] Row { get; }

    public int RowCount => size.Rows * size.Slices;

    public long VoxelCount => (long)RowCount * size.Columns;

    /// <summary>Fails unless that many bytes can hold the voxels.</summary>
    public void Expect(long bytes, int bytesEach)
    {
        if (VoxelCount * bytesEach > bytes)
        {
            throw MalformedFileException.Damaged($"the header claims {Wording.Grouped(VoxelCount)} voxels, more than it can hold");
        }
    }

    /// <summary>Reads every row, and then to the end of the stream, where gzip keeps its checksum.</summary>
    public void Read(Stream stream, PackedNumbers format, double slope = 1, double intercept = 0)
    {
        var bytes = new byte[Row.Length * format.Size];
        while (rowsRead < RowCount)
        {
            if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            {
                throw EndedEarly();
            }
            format.Read(bytes, Row);
            for (var i = 0; (slope, intercept) != (1, 0) && i < Row.Length; i++)
            {
                Row[i] = (slope * Row[i]) + intercept;
            }
            EndRow();
        }
        stream.CopyTo(Stream.Null);
    }

    public MalformedFileException EndedEarly() =>
        MalformedFileException.Damaged($"the voxels end in slice {(rowsRead / size.Rows) + 1} of {size.Slices}");

    public void EndRow()
    {
        var (slice, row) = Math.DivRem(rowsRead++, size.Rows);
        for (var i = 0; Threshold is { } least && i < Row.Length; i++)
        {
            Row[i] = Row[i] >= least ? 1 : 0;
        }
        for (var (from, to) = (0, 1); from < Row.Length; from = to++)
        {
            var value = Row[from];
            while (to < Row.Length && Row[to] == value)
            {
                to++;
            }
            var label = Math.Round(value);
            if (Math.Abs(value - label) > LabelTolerance || Math.Abs(label) > MostLabel)
            {
                throw new MalformedFileException(
                    $"slice {slice + 1} holds the value {Wording.Rounded(value)}, and a mask holds whole numbers; say where the object ends with `threshold=`"
                );
            }
            if (label is not (0 or double.NaN))
            {
                runs.Add((new(slice, row, from, to), (long)label));
            }
        }
        if (runs.Count > MostRuns)
        {
            throw new MalformedFileException(
                $"it is past the limit of {Wording.Grouped(MostRuns)} runs of equal voxels; if it is an image and not a mask, give `threshold=`"
            );
        }
    }

    public LabelVolume Build() => new(runs, size);
}
