namespace Zonal.Data;

/// <summary>NIfTI-1 and NIfTI-2 in one file, of either byte order, as nifti1.h and nifti2.h lay them out.</summary>
internal static class NiftiReading
{
    private const int FirstHeaderBytes = 348;
    private const int SecondHeaderBytes = 540;

    public static LabelVolume Read(ByteReader reader, double? threshold)
    {
        var header = ReadHeader(reader);
        var sizes = header.Dimensions;
        if (sizes[0] is < 1 or > 7)
        {
            throw MalformedFileException.Damaged($"the header claims {Wording.Exact(sizes[0])} dimensions");
        }
        long Extent(int axis) => axis <= sizes[0] ? (long)sizes[axis] : 1;
        if (Enumerable.Range(4, 4).Any(axis => Extent(axis) > 1))
        {
            throw new MalformedFileException("it holds several volumes, such as times or channels; save each to its own file");
        }
        var volume = new VolumeBuilder(Extent(1), Extent(2), Extent(3)) { Threshold = threshold };
        var format = new PackedNumbers(TypeOf(header.DataType), header.IsBigEndian);
        // Four bytes after the header say whether extensions follow. Some writers leave the offset at 0.
        var start = header.Offset == 0 ? reader.Position + 4 : header.Offset;
        if (!(start >= reader.Position && start <= reader.GreatestLength))
        {
            throw MalformedFileException.Damaged($"the header puts the voxels at byte {Wording.Exact(start)}");
        }
        volume.Expect(reader.GreatestLength - (long)start, format.Size);
        reader.MoveTo((long)start);
        var (slope, intercept) = header.Scaling is [not 0 and var a, var b] && double.IsFinite(a + b) ? (a, b) : (1, 0);
        volume.Read(reader.Stream, format, slope, intercept);
        return Placed(volume.Build(), header);
    }

    private static LabelVolume Placed(LabelVolume volume, Header header)
    {
        var size = new Vec3(Math.Abs(header.Spacings[1]), Math.Abs(header.Spacings[2]), Math.Abs(header.Spacings[3]));
        var (byMatrix, byQuaternion) = (
            header.HasMatrix ? ByMatrix(header.Matrix) : null,
            header.HasQuaternion ? ByQuaternion(header.Quaternion, size, isMirrored: header.Spacings[0] < 0) : null
        );
        VoxelGrid[] oriented = [.. new[] { byMatrix, byQuaternion }.OfType<VoxelGrid>().Where(grid => grid.IsUsable)];
        return volume with
        {
            Grid = oriented.Append(VoxelGrid.Sized(size)).FirstOrDefault(grid => grid.IsUsable),
            ScaleDoubt = (header.Units & 7) switch
            {
                1 => LabelVolume.OddUnit("m", "mm"),
                3 => LabelVolume.OddUnit("µm", "mm"),
                _ => null,
            },
            Warnings = oriented switch
            {
                [] => ["its header has no usable sform or qform, so it may be the mirror image of the object"],
                [var one, var other] when one.Determinant * other.Determinant < 0 =>
                [
                    "its sform and qform are mirror images, and the sform was used; check left and right",
                ],
                _ => [],
            },
        };
    }

    private static VoxelGrid ByMatrix(double[] rows)
    {
        Vec3 Column(int index) => new(rows[index], rows[4 + index], rows[8 + index]);
        return new(Column(3), Column(0), Column(1), Column(2));
    }

    private static VoxelGrid ByQuaternion(double[] numbers, Vec3 size, bool isMirrored)
    {
        var axis = Vec3.At(numbers, 0);
        var scalar = Math.Sqrt(Math.Max(0, 1 - axis.Dot(axis)));
        axis = 1 / Math.Max(1, axis.Length) * axis;
        Vec3 Turned(Vec3 step) => step + (2 * axis.Cross(axis.Cross(step) + (scalar * step)));
        var plain = VoxelGrid.Sized(size with { Z = isMirrored ? -size.Z : size.Z });
        return new(Vec3.At(numbers, 1), Turned(plain.Column), Turned(plain.Row), Turned(plain.Slice));
    }

    private static StoredType TypeOf(int code) =>
        code switch
        {
            2 => StoredType.UInt8,
            4 => StoredType.Int16,
            8 => StoredType.Int32,
            16 => StoredType.Single,
            64 => StoredType.Double,
            256 => StoredType.Int8,
            512 => StoredType.UInt16,
            768 => StoredType.UInt32,
            1024 => StoredType.Int64,
            1280 => StoredType.UInt64,
            _ => throw new MalformedFileException($"its voxels are not plain numbers (NIfTI type {code}); save the mask as integers"),
        };

    private static Header ReadHeader(ByteReader reader)
    {
        var bytes = new byte[SecondHeaderBytes];
        reader.ReadUpTo(bytes.AsSpan(0, 4));
        var isBigEndian = bytes[0] == 0;
        double[] Numbers(StoredType type, int offset, int count)
        {
            var numbers = new double[count];
            new PackedNumbers(type, isBigEndian).Read(bytes.AsSpan(offset), numbers);
            return numbers;
        }
        int Integer(StoredType type, int offset) => (int)Numbers(type, offset, 1)[0];
        var length = Integer(StoredType.Int32, 0);
        var isNifti = length is FirstHeaderBytes or SecondHeaderBytes;
        reader.Read(bytes.AsSpan(4, isNifti ? length - 4 : 0));
        if (!isNifti || !bytes.AsSpan(length == FirstHeaderBytes ? 344 : 4).StartsWith("n+"u8))
        {
            throw new MalformedFileException("it does not begin as a NIfTI file with its voxels inside; save it as one .nii file");
        }
        return length == FirstHeaderBytes
            ? new(
                isBigEndian,
                Dimensions: Numbers(StoredType.Int16, 40, 8),
                DataType: Integer(StoredType.Int16, 70),
                Spacings: Numbers(StoredType.Single, 76, 4),
                Offset: Numbers(StoredType.Single, 108, 1)[0],
                Scaling: Numbers(StoredType.Single, 112, 2),
                Units: bytes[123],
                HasQuaternion: Integer(StoredType.Int16, 252) > 0,
                HasMatrix: Integer(StoredType.Int16, 254) > 0,
                Quaternion: Numbers(StoredType.Single, 256, 6),
                Matrix: Numbers(StoredType.Single, 280, 12)
            )
            : new(
                isBigEndian,
                Dimensions: Numbers(StoredType.Int64, 16, 8),
                DataType: Integer(StoredType.Int16, 12),
                Spacings: Numbers(StoredType.Double, 104, 4),
                Offset: Numbers(StoredType.Int64, 168, 1)[0],
                Scaling: Numbers(StoredType.Double, 176, 2),
                Units: Integer(StoredType.Int32, 500),
                HasQuaternion: Integer(StoredType.Int32, 344) > 0,
                HasMatrix: Integer(StoredType.Int32, 348) > 0,
                Quaternion: Numbers(StoredType.Double, 352, 6),
                Matrix: Numbers(StoredType.Double, 400, 12)
            );
    }

    private sealed record Header(
        bool IsBigEndian,
        double[] Dimensions,
        int DataType,
        double[] Spacings,
        double Offset,
        double[] Scaling,
        int Units,
        bool HasQuaternion,
        bool HasMatrix,
        double[] Quaternion,
        double[] Matrix
    );
}
