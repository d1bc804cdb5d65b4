using System.Buffers;
using System.Buffers.Text;
using System.Runtime.InteropServices;
using K4os.Compression.LZ4;

namespace Zonal.Data;

/// <summary>A `DataArray` element. Its numbers are in its text, or at an offset in the appended data.</summary>
internal sealed record VtpArray(string Type, string Format, long Offset, List<byte> Text);

/// <summary>Decodes the arrays of one file of VTK's XML.</summary>
/// <param name="Header">The format of the counts that precede binary data.</param>
/// <param name="Compressor">As the file names it, or empty.</param>
/// <param name="Appended">What follows the underscore of `AppendedData`.</param>
internal sealed record VtpArrays(PackedNumbers Header, string Compressor, byte[] Appended)
{
    /// <summary>Whether the appended data are bytes, and not base64.</summary>
    public bool IsRaw { get; init; }

    public double[] Numbers(VtpArray array, long count)
    {
        if (count < 0 || count > VtkCells.MostNumbers)
        {
            throw VtkCells.Overclaim(count);
        }
        var text = CollectionsMarshal.AsSpan(array.Text);
        if (array.Format == "ascii")
        {
            return Parsed(text, count);
        }
        var appended = Appended.AsSpan((int)Math.Min(array.Offset, Appended.Length));
        var stored = array.Format != "appended" ? FromBase64(text) : IsRaw ? appended : FromBase64(appended);
        var format = Header with { Type = VtkCells.TypeOf(array.Type) };
        var bytes = Compressor == "" ? Plain(stored, count, format) : Unpacked(stored, count, format);
        var numbers = new double[count];
        format.Read(bytes, numbers);
        return numbers;
    }

    private static double[] Parsed(ReadOnlySpan<byte> content, long count)
    {
        var numbers = 2 * count <= content.Length + 1 ? new double[count] : throw VtkCells.Overclaim(count);
        var text = new MeshText(content);
        for (var i = 0; i < count; i++)
        {
            if (!text.NextWord() || !text.Number(out numbers[i]))
            {
                throw VtkCells.Overclaim(count);
            }
        }
        return numbers;
    }

    // The counts and the data may be encoded apart, each with its own padding. Decoding ends at whatever is not base64.
    private static Span<byte> FromBase64(ReadOnlySpan<byte> text)
    {
        var (bytes, length) = (new byte[(text.Length / 4 * 3) + 3], 0);
        for (var status = OperationStatus.Done; status == OperationStatus.Done && !text.IsEmpty;)
        {
            var padding = text.IndexOf((byte)'=');
            var end = padding < 0 ? text.Length : padding + (text[padding..].StartsWith("=="u8) ? 2 : 1);
            status = Base64.DecodeFromUtf8(text[..end], bytes.AsSpan(length), out _, out var written);
            length += written;
            text = text[end..];
        }
        return bytes.AsSpan(0, length);
    }

    private ReadOnlySpan<byte> Plain(ReadOnlySpan<byte> stored, long count, PackedNumbers format) =>
        count * format.Size <= Math.Min(Counted(stored, 0), stored.Length - Header.Size)
            ? stored[Header.Size..]
            : throw VtkCells.Overclaim(count);

    // The counts are those of the blocks, of a block's bytes, of the last block's bytes, and of each block's packed bytes.
    private byte[] Unpacked(ReadOnlySpan<byte> stored, long count, PackedNumbers format)
    {
        var (blocks, blockSize) = (Counted(stored, 0), Counted(stored, 1));
        var (at, wanted) = ((3 + blocks) * Header.Size, count * format.Size);
        if (wanted > blocks * blockSize || wanted > (stored.Length - at) * ByteReader.GreatestRatio)
        {
            throw VtkCells.Overclaim(count);
        }
        var bytes = new byte[wanted];
        for (var block = 0; block * blockSize < wanted; block++)
        {
            var packed = Counted(stored, 3 + block);
            var plain = bytes.AsSpan((int)(block * blockSize)..(int)Math.Min(wanted, (block + 1) * blockSize));
            if (at + packed > stored.Length || Unpack(stored.Slice((int)at, (int)packed), plain) < plain.Length)
            {
                throw new InvalidDataException();
            }
            at += packed;
        }
        return bytes;
    }

    private int Unpack(ReadOnlySpan<byte> packed, Span<byte> plain) =>
        Compressor switch
        {
            "vtkZLibDataCompressor" => Unpacking.Zlib([.. packed], plain),
            "vtkLZ4DataCompressor" => LZ4Codec.Decode(packed, plain),
            _ => throw new MalformedFileException($"its compressor {Wording.Quoted(Compressor)} is not read; save it with zlib, LZ4 or none"),
        };

    private long Counted(ReadOnlySpan<byte> stored, int index) =>
        (index + 1L) * Header.Size <= stored.Length
            ? (long)Math.Clamp(Header.At(stored, index * Header.Size), 0, int.MaxValue)
            : throw MalformedFileException.Damaged("it ends within an array");
}
