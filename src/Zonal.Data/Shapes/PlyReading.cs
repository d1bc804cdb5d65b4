using System.Buffers.Binary;

namespace Zonal.Data;

/// <summary>Stanford PLY, as text or in either byte order. Only positions, faces and triangle strips are kept.</summary>
internal ref struct PlyReading
{
    private MeshText text;
    private ReadOnlySpan<byte> bytes;
    private PlyFormat format;

    public static Fin<Mesh> Read(ReadOnlySpan<byte> content)
    {
        var text = new MeshText(content);
        if (PlyHeader.Read(ref text).Fails(out var header, out var error))
        {
            return error;
        }
        // Exactly one line ending is passed over, of the kind that the header uses: the data may begin with such a byte.
        var rest = content[text.Position..].TrimStart(" \t"u8);
        var ending = rest.StartsWith("\r\n"u8) && content[..text.Position].Contains((byte)'\n') ? 2 : Math.Min(1, rest.Length);
        var reading = new PlyReading
        {
            text = text,
            bytes = rest[ending..],
            format = header.Format,
        };
        var (vertices, faces, mesh) = (header.CountOf("vertex"), header.CountOf("face"), new MeshBuilder());
        var held = header.Format == PlyFormat.Text ? rest.Length : reading.bytes.Length;
        if (
            (header.LeastBytes() > held ? MeshFiles.Overclaim(vertices, faces, held) : mesh.Expect(vertices, faces)) is
            { } refusal
        )
        {
            return Error.New(refusal);
        }
        Span<double> point = stackalloc double[(int)PlyUse.Nothing + 1];
        foreach (var element in header.Elements.Where(element => element.Properties.Count > 0))
        {
            var isVertex = element.Name == "vertex";
            for (var i = 0; i < element.Count; i++)
            {
                if (
                    (reading.Item(element, point, mesh) ?? (isVertex ? mesh.AddVertex(point[0], point[1], point[2]) : null)) is
                    { } problem
                )
                {
                    return header.Format == PlyFormat.Text
                        ? reading.text.Failure(problem)
                        : Error.New(
                            $"{Wording.Printable(element.Name)} {Wording.Grouped(i + 1)} of {Wording.Grouped(element.Count)}: {problem}"
                        );
                }
            }
        }
        return mesh.Build();
    }

    // In a strip every other triangle is wound backwards, and -1 begins a new strip.
    private static string? Strips(MeshBuilder mesh)
    {
        int[] strip = [.. mesh.Face];
        mesh.Face.Clear();
        string? problem = null;
        for (int i = 0, run = 0; problem is null && i < strip.Length; i++)
        {
            run = strip[i] == -1 ? 0 : run + 1;
            if (run >= 3)
            {
                mesh.Face.AddRange([strip[i - 1 - (run % 2)], strip[i - 2 + (run % 2)], strip[i]]);
                problem = mesh.EndFace();
            }
        }
        return problem;
    }

    private string? Item(PlyElement element, scoped Span<double> point, MeshBuilder mesh)
    {
        foreach (var (use, type, length) in element.Properties)
        {
            if (!Next(length ?? type, out var value))
            {
                return Missing();
            }
            if (length is null)
            {
                point[(int)use] = value;
                continue;
            }
            for (var i = 0; i < value; i++)
            {
                if (!Next(type, out var index))
                {
                    return Missing();
                }
                if (use != PlyUse.Nothing)
                {
                    if (index != (int)index)
                    {
                        return $"{Wording.Exact(index)} is not a vertex's number";
                    }
                    mesh.Face.Add((int)index);
                }
            }
            if (
                (
                    use == PlyUse.Corners ? mesh.EndFace()
                    : use == PlyUse.Strip ? Strips(mesh)
                    : null
                ) is
                { } problem
            )
            {
                return problem;
            }
        }
        return null;
    }

    private string Missing() =>
        format == PlyFormat.Text ? text.Expected("a number") : "the file ends here; it is cut short, so get a fresh copy";

    private bool Next(PlyType type, out double value)
    {
        value = 0;
        if (format == PlyFormat.Text)
        {
            return text.NextWord() && text.Number(out value);
        }
        if (bytes.Length < type.Bytes)
        {
            return false;
        }
        var unused = 64 - (8 * type.Bytes);
        var bits = type.Bytes switch
        {
            1 => bytes[0],
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        };
        bits = format == PlyFormat.BigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> unused : bits;
        bytes = bytes[type.Bytes..];
        value =
            type.IsReal ? (type.Bytes == 4 ? BitConverter.UInt32BitsToSingle((uint)bits) : BitConverter.UInt64BitsToDouble(bits))
            : type.IsSigned ? (double)((long)(bits << unused) >> unused)
            : bits;
        return true;
    }
}
