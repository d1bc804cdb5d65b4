using System.Globalization;
using System.Text;

namespace Zonal.Data;

/// <summary>NRRD with its voxels in the same file: raw, gzipped or as text.</summary>
internal static class NrrdReading
{
    private const int MostHeaderBytes = 1 << 22;
    private const int MostWordLength = 64;

    public static LabelVolume Read(ByteReader reader, double? threshold)
    {
        var fields = ReadFields(reader);
        string Required(string name) =>
            fields.GetValueOrDefault(name) ?? throw MalformedFileException.Damaged($"the header has no `{name}`");
        if (fields.ContainsKey("datafile"))
        {
            throw new MalformedFileException("its voxels are in another file; save header and voxels as one .nrrd file");
        }
        if (fields.GetValueOrDefault("lineskip", "0") != "0" || fields.GetValueOrDefault("byteskip", "0") != "0")
        {
            throw new MalformedFileException(
                "it uses `line skip` or `byte skip`, which are not read; save it again without them"
            );
        }
        var sizes = Numbers(Required("sizes"));
        var axes = SpaceAxes(fields, sizes);
        var volume = new VolumeBuilder((long)sizes[axes[0]], (long)sizes[axes[1]], (long)sizes[axes[2]])
        {
            Threshold = threshold,
        };
        var (type, encoding) = (TypeOf(Required("type")), Required("encoding"));
        if (encoding is "ascii" or "text" or "txt")
        {
            volume.Expect(reader.GreatestLength - reader.Position, 1);
            ReadText(new BufferedStream(reader.Stream), volume);
        }
        else if (encoding is "raw" or "gzip" or "gz")
        {
            var format = new PackedNumbers(type, StoredNumbers.Size(type) > 1 && Required("endian") == "big");
            volume.Expect(
                (reader.GreatestLength - reader.Position) * (encoding == "raw" ? 1 : ByteReader.GreatestRatio),
                format.Size
            );
            using var voxels = encoding == "raw" ? reader.Stream : WholeGzip.Open(reader.Stream);
            volume.Read(voxels, format);
        }
        else
        {
            throw new MalformedFileException($"its encoding {Wording.Quoted(encoding)} is not read; save it as `gzip` or `raw`");
        }
        var unit = Words(fields.GetValueOrDefault("spaceunits", "")).FirstOrDefault()?.Trim('"');
        return volume.Build() with
        {
            Grid = Grid(fields, axes),
            ScaleDoubt = unit is "mm" or "" or null ? null : LabelVolume.OddUnit(unit, "mm"),
        };
    }

    // 3D Slicer keeps overlapping segments along a fourth axis, which has no direction.
    private static int[] SpaceAxes(Dictionary<string, string> fields, double[] sizes)
    {
        var directions = Directions(fields);
        int[] axes = [.. Enumerable.Range(0, sizes.Length).Where(axis => directions.ElementAtOrDefault(axis) != "none")];
        return axes.Length < 3 ? throw new MalformedFileException("it has fewer than three axes in space, and bounds no solid")
            : Enumerable.Range(0, sizes.Length).Except(axes[..3]).Any(axis => sizes[axis] != 1)
                ? throw new MalformedFileException("it holds several volumes, such as layers or times; save each to its own file")
            : axes[..3];
    }

    private static VoxelGrid? Grid(Dictionary<string, string> fields, int[] axes)
    {
        // A left-handed space is mirrored in x, so that the object keeps its hand.
        var isLeftHanded =
            fields.GetValueOrDefault("space", "") is "las" or "last" or "left-anterior-superior" or "left-anterior-superior-time"
            || fields.GetValueOrDefault("space", "").StartsWith("3d-left-handed", StringComparison.Ordinal);
        Vec3 Vector(string? text) =>
            Numbers(text ?? "") is [var x, var y, var z, ..]
                ? new(isLeftHanded ? -x : x, y, z)
                : throw MalformedFileException.Damaged("a direction or the origin of its space is not three numbers");
        if (Directions(fields) is [_, ..] directions)
        {
            var steps = Array.ConvertAll(axes, axis => Vector(directions.ElementAtOrDefault(axis)));
            var grid = new VoxelGrid(Vector(fields.GetValueOrDefault("spaceorigin", "0 0 0")), steps[0], steps[1], steps[2]);
            return grid.IsUsable ? grid : throw MalformedFileException.Damaged("its `space directions` span no volume");
        }
        var spacings = Numbers(fields.GetValueOrDefault("spacings", ""));
        var sized = VoxelGrid.Sized(Vec3.At(Array.ConvertAll(axes, axis => spacings.ElementAtOrDefault(axis)), 0));
        return sized.IsUsable ? sized : null;
    }

    private static string[] Directions(Dictionary<string, string> fields) =>
        fields
            .GetValueOrDefault("spacedirections", "")
            .Replace("none", "none)", StringComparison.Ordinal)
            .Split(')', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static string[] Words(string text) => text.Split([' ', '\t', ',', '(', ')'], StringSplitOptions.RemoveEmptyEntries);

    private static double[] Numbers(string text) => Array.ConvertAll(Words(text), Number);

    private static double Number(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw MalformedFileException.Damaged($"{Wording.Quoted(word)} stands where a number should");

    private static void ReadText(Stream text, VolumeBuilder volume)
    {
        var word = new StringBuilder();
        for (var voxel = 0L; voxel < volume.VoxelCount; voxel++)
        {
            word.Clear();
            for (var next = text.ReadByte(); next >= 0 && word.Length < MostWordLength; next = text.ReadByte())
            {
                if (next is > ' ' and not ',')
                {
                    word.Append((char)next);
                }
                else if (word.Length > 0)
                {
                    break;
                }
            }
            volume.Row[voxel % volume.Row.Length] = word.Length > 0 ? Number(word.ToString()) : throw volume.EndedEarly();
            if ((voxel + 1) % volume.Row.Length == 0)
            {
                volume.EndRow();
            }
        }
    }

    private static StoredType TypeOf(string name) =>
        name.Replace("_t", "", StringComparison.Ordinal) switch
        {
            "signed char" or "int8" => StoredType.Int8,
            "uchar" or "unsigned char" or "uint8" => StoredType.UInt8,
            "short" or "short int" or "signed short" or "signed short int" or "int16" => StoredType.Int16,
            "ushort" or "unsigned short" or "unsigned short int" or "uint16" => StoredType.UInt16,
            "int" or "signed int" or "int32" => StoredType.Int32,
            "uint" or "unsigned int" or "uint32" => StoredType.UInt32,
            "longlong" or "long long" or "long long int" or "signed long long" or "signed long long int" or "int64" =>
                StoredType.Int64,
            "ulonglong" or "unsigned long long" or "unsigned long long int" or "uint64" => StoredType.UInt64,
            "float" => StoredType.Single,
            "double" => StoredType.Double,
            _ => throw new MalformedFileException($"its type {Wording.Quoted(name)} is not a number; save the mask as integers"),
        };

    // In lower case, and the names without their blanks, which the format makes optional.
    private static Dictionary<string, string> ReadFields(ByteReader reader)
    {
        var next = new byte[7];
        reader.ReadUpTo(next);
        if (!next.AsSpan().SequenceEqual("NRRD000"u8))
        {
            throw new MalformedFileException("it does not begin with `NRRD`, so it is not a NRRD file");
        }
        var (fields, line) = (new Dictionary<string, string>(), new List<byte>());
        while (reader.Position < MostHeaderBytes && reader.ReadUpTo(next.AsSpan(0, 1)) == 1)
        {
            line.Add(next[0]);
            if (next[0] != '\n')
            {
                continue;
            }
            var text = Encoding.UTF8.GetString([.. line]).Trim().ToLowerInvariant();
            line.Clear();
            if (text == "")
            {
                return fields;
            }
            if (text.Split(':', 2) is [var name, [not '=', ..] value])
            {
                fields[name.Replace(" ", "", StringComparison.Ordinal)] = value.Trim();
            }
        }
        return fields.ContainsKey("datafile") ? fields : throw MalformedFileException.Damaged("the header does not end");
    }
}
