using System.Text;

namespace Zonal.Data;

internal enum TiffTag
{
    SubfileType = 254,
    Width = 256,
    Height = 257,
    BitsPerSample = 258,
    Compression = 259,
    FillOrder = 266,
    Description = 270,
    StripOffsets = 273,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripByteCounts = 279,
    XResolution = 282,
    YResolution = 283,
    Predictor = 317,
    TileWidth = 322,
    TileHeight = 323,
    TileOffsets = 324,
    TileByteCounts = 325,
    SampleFormat = 339,
}

/// <summary>A directory of TIFF 6.0 or BigTIFF. A tag's values are read when they are asked for, once the file is known to hold them.</summary>
internal sealed record TiffPage(Stream File, bool IsBigEndian, Dictionary<TiffTag, (int Type, long Count, long Offset)> Tags)
{
    private const int MostTagBytes = 1 << 26;
    private const int MostTags = 1000;
    private const int Rational = 5;

    // Thumbnails may lie between the slices.
    private const int MostPages = 2 * VolumeBuilder.MostSide;

    public static List<TiffPage> All(Stream file)
    {
        var start = file.Length < 16 ? [] : Bytes(file, 0, 4);
        var (isBigEndian, isBig) = start switch
        {
            [0x49, 0x49, 42 or 43, 0] => (false, start[2] == 43),
            [0x4D, 0x4D, 0, 42 or 43] => (true, start[3] == 43),
            _ => throw new MalformedFileException("it does not begin as a TIFF file does"),
        };
        var small = new PackedNumbers(StoredType.UInt16, isBigEndian);
        var wide = new PackedNumbers(isBig ? StoredType.UInt64 : StoredType.UInt32, isBigEndian);
        var (counter, entryBytes) = (isBig ? wide : small, 4 + (2 * wide.Size));
        long At(long offset, PackedNumbers format) => (long)format.At(Bytes(file, offset, format.Size), 0);
        var (pages, seen) = (new List<TiffPage>(), new System.Collections.Generic.HashSet<long>());
        for (var offset = At(wide.Size, wide); offset != 0;)
        {
            var count = At(offset, counter);
            if (!seen.Add(offset) || count > MostTags)
            {
                throw MalformedFileException.Damaged($"the directory of page {pages.Count + 1} is not one");
            }
            if (pages.Count == MostPages)
            {
                throw new MalformedFileException(
                    $"it is past the limit of {Wording.Grouped(VolumeBuilder.MostSide)} slices; crop it"
                );
            }
            var (first, page) = (offset + counter.Size, new TiffPage(file, isBigEndian, []));
            var entries = Bytes(file, first, count * entryBytes);
            for (var at = 0; at < entries.Length; at += entryBytes)
            {
                var (tag, type, place) = ((TiffTag)small.At(entries, at), (int)small.At(entries, at + 2), at + 4 + wide.Size);
                var values = (long)Math.Min(wide.At(entries, at + 4), int.MaxValue);
                if (Enum.IsDefined(tag) && values > 0)
                {
                    page.Tags.TryAdd(
                        tag,
                        (type, values, values * SizeOf(type) <= wide.Size ? first + place : (long)wide.At(entries, place))
                    );
                }
            }
            pages.Add(page);
            offset = At(first + entries.Length, wide);
        }
        return pages;
    }

    public static byte[] Bytes(Stream file, long offset, long count)
    {
        if (offset < 0 || count < 0 || count > file.Length - offset || count > Array.MaxLength)
        {
            throw MalformedFileException.Damaged("the header claims more data than the file holds");
        }
        var bytes = new byte[count];
        file.Position = offset;
        file.ReadExactly(bytes);
        return bytes;
    }

    public long Integer(TiffTag tag, long otherwise = 0) => Numbers(tag) is [var first, ..] ? (long)first : otherwise;

    public double[] Numbers(TiffTag tag)
    {
        if (!Tags.TryGetValue(tag, out var entry))
        {
            return [];
        }
        var (bytes, format) = (Stored(tag), new PackedNumbers(TypeOf(entry.Type), IsBigEndian));
        var numbers = new double[bytes.Length / format.Size];
        format.Read(bytes, numbers);
        return entry.Type == Rational ? [.. numbers.Chunk(2).Select(pair => pair[0] / pair[1])] : numbers;
    }

    public string Text(TiffTag tag) => Tags.ContainsKey(tag) ? Encoding.UTF8.GetString(Stored(tag)).TrimEnd('\0') : "";

    private static StoredType TypeOf(int type) =>
        type switch
        {
            3 or 8 => StoredType.UInt16,
            4 or Rational or 9 => StoredType.UInt32,
            11 => StoredType.Single,
            12 => StoredType.Double,
            16 or 17 => StoredType.UInt64,
            _ => StoredType.UInt8,
        };

    private static int SizeOf(int type) => StoredNumbers.Size(TypeOf(type)) * (type == Rational ? 2 : 1);

    private byte[] Stored(TiffTag tag)
    {
        var (type, count, offset) = Tags[tag];
        return count * SizeOf(type) <= MostTagBytes
            ? Bytes(File, offset, count * SizeOf(type))
            : throw MalformedFileException.Damaged($"the tag {tag} claims {Wording.Grouped(count)} values");
    }
}
