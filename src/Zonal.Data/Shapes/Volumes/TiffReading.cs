namespace Zonal.Data;

/// <summary>A TIFF file whose pages are the slices of one volume.</summary>
internal static class TiffReading
{
    private const int HorizontalDifferences = 2;

    public static LabelVolume Read(ByteReader reader, double? threshold)
    {
        var file = reader.IsGzipped ? Unpacked(reader) : reader.Stream;
        TiffPage[] pages = [.. TiffPage.All(file).Where(page => (page.Integer(TiffTag.SubfileType) & 1) == 0)];
        if (pages is not [var first, ..])
        {
            throw MalformedFileException.Damaged("it has no page");
        }
        var (layout, description) = (Layout.Of(first), TiffDescription.Of(first));
        var slices = description.Slices ?? pages.Length;
        var volume = new VolumeBuilder(layout.Width, layout.Height, slices) { Threshold = threshold };
        // Past 4 GiB, ImageJ writes one directory and then all the slices end to end.
        if (pages.Length == 1 && layout.Bits > 1 && first.Integer(TiffTag.Compression, 1) == 1)
        {
            var start = Math.Min(first.Integer(TiffTag.StripOffsets, file.Length), file.Length);
            volume.Expect(file.Length - start, layout.Format.Size);
            file.Position = start;
            volume.Read(file, layout.Format);
        }
        else if (pages.Length != slices)
        {
            throw new MalformedFileException(
                $"its description claims {Wording.Counted(slices, "slice")}, and it holds {Wording.Grouped(pages.Length)}; save the whole stack as one file"
            );
        }
        else if (Array.FindIndex(pages, page => Layout.Of(page) != layout) is >= 0 and var odd)
        {
            throw new MalformedFileException(
                $"page {odd + 1} differs from the first in size or type, so the pages are not one stack"
            );
        }
        else
        {
            Array.ForEach(pages, page => ReadSlice(page, layout, volume));
        }
        return volume.Build() with
        {
            Grid = description.Grid,
            ScaleDoubt = description.ScaleDoubt,
            Warnings = description.Warnings,
        };
    }

    // The directories point back and forth, and gzip reads only forward.
    private static MemoryStream Unpacked(ByteReader reader)
    {
        var (whole, buffer) = (new MemoryStream(), new byte[1 << 16]);
        while (reader.ReadUpTo(buffer) is > 0 and var count)
        {
            if (reader.Position > MeshFiles.MostBytes)
            {
                throw new MalformedFileException(
                    $"it is past the limit of {MeshFiles.MostBytes >> 30} GiB for a gzipped TIFF; unpack it"
                );
            }
            whole.Write(buffer, 0, count);
        }
        return whole;
    }

    // A strip is a tile as wide as the page.
    private static void ReadSlice(TiffPage page, Layout layout, VolumeBuilder volume)
    {
        var isTiled = page.Tags.ContainsKey(TiffTag.TileOffsets);
        var (width, height) = isTiled
            ? (page.Integer(TiffTag.TileWidth), page.Integer(TiffTag.TileHeight))
            : (layout.Width, Math.Min(layout.Height, page.Integer(TiffTag.RowsPerStrip, layout.Height)));
        if (width is < 1 or > VolumeBuilder.MostSide || height is < 1 or > VolumeBuilder.MostSide)
        {
            throw MalformedFileException.Damaged($"a page claims pieces of {width} by {height} pixels");
        }
        var offsets = page.Numbers(isTiled ? TiffTag.TileOffsets : TiffTag.StripOffsets);
        var lengths = page.Numbers(isTiled ? TiffTag.TileByteCounts : TiffTag.StripByteCounts);
        var compression = TiffCompression.Of(page.Integer(TiffTag.Compression, 1));
        var predictor = page.Integer(TiffTag.Predictor, 1);
        if (predictor > HorizontalDifferences || page.Integer(TiffTag.FillOrder, 1) != 1)
        {
            throw new MalformedFileException(
                "it has a floating-point predictor or reversed bits; save the mask as plain integers"
            );
        }
        var (across, rowBytes) = ((int)((layout.Width + width - 1) / width), (int)(((width * layout.Bits) + 7) / 8));
        byte[] Piece(int index, int rows)
        {
            if (index >= Math.Min(offsets.Length, lengths.Length) || lengths[index] * compression.GreatestRatio < rows * rowBytes)
            {
                throw volume.EndedEarly();
            }
            var packed = TiffPage.Bytes(page.File, (long)offsets[index], (long)lengths[index]);
            var plain = new byte[rows * rowBytes];
            return compression.Unpack(packed, plain) == plain.Length ? plain : throw volume.EndedEarly();
        }
        for (var band = 0; band * height < layout.Height; band++)
        {
            var rows = (int)Math.Min(height, layout.Height - (band * height));
            var pieces = Numerics.Spans.Generate(across, tile => Piece((band * across) + tile, rows));
            for (var row = 0; row < rows; row++)
            {
                for (var tile = 0; tile < across; tile++)
                {
                    var pixels = volume.Row.AsSpan((int)(tile * width)..(int)Math.Min(layout.Width, (tile + 1) * width));
                    Decode(pieces[tile].AsSpan(row * rowBytes, rowBytes), layout, predictor, pixels);
                }
                volume.EndRow();
            }
        }
    }

    private static void Decode(Span<byte> bytes, Layout layout, long predictor, Span<double> pixels)
    {
        if (layout.Bits == 1)
        {
            for (var i = 0; i < pixels.Length; i++)
            {
                pixels[i] = (bytes[i / 8] >> (7 - (i % 8))) & 1;
            }
            return;
        }
        var (format, size, sum) = (layout.Format, layout.Format.Size, 0UL);
        for (var at = 0; predictor == HorizontalDifferences && at < bytes.Length; at += size)
        {
            sum += format.Bits(bytes[at..]);
            for (var i = 0; i < size; i++)
            {
                bytes[at + (format.IsBigEndian ? size - 1 - i : i)] = (byte)(sum >> (8 * i));
            }
        }
        format.Read(bytes, pixels);
    }

    private sealed record Layout(long Width, long Height, long Bits, PackedNumbers Format)
    {
        public static Layout Of(TiffPage page)
        {
            if (page.Integer(TiffTag.SamplesPerPixel, 1) != 1)
            {
                throw new MalformedFileException(
                    "its pixels are colours, and a mask has one number in each; save it in greyscale"
                );
            }
            var bits = page.Integer(TiffTag.BitsPerSample, 1);
            var type = (page.Integer(TiffTag.SampleFormat, 1), bits) switch
            {
                (1, 1 or 8) => StoredType.UInt8,
                (1, 16) => StoredType.UInt16,
                (1, 32) => StoredType.UInt32,
                (1, 64) => StoredType.UInt64,
                (2, 8) => StoredType.Int8,
                (2, 16) => StoredType.Int16,
                (2, 32) => StoredType.Int32,
                (2, 64) => StoredType.Int64,
                (3, 32) => StoredType.Single,
                (3, 64) => StoredType.Double,
                _ => throw new MalformedFileException(
                    $"its kind of pixel, of {bits} bits, is not read; save it as integers of 8 or 16"
                ),
            };
            return new(page.Integer(TiffTag.Width), page.Integer(TiffTag.Height), bits, new(type, page.IsBigEndian));
        }
    }
}
