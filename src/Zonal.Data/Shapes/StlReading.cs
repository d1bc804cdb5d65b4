using System.Buffers.Binary;
using System.Text;

namespace Zonal.Data;

/// <summary>STL. Its normals are ignored, and all its solids make one mesh.</summary>
internal static class StlReading
{
    private const int HeaderBytes = 84;
    private const int FacetBytes = 50;

    /// <summary>A binary header may begin with `solid` too, so the length decides, or else the zero bytes of the count.</summary>
    public static bool IsBinary(ReadOnlySpan<byte> content) =>
        content.Length >= HeaderBytes
        && (
            Fits(content, Count(content))
            || Fits(content, BinaryPrimitives.ReverseEndianness(Count(content)))
            || (
                content[80..HeaderBytes].Contains((byte)0)
                && content is not ([0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [> 0, 0, > 0, 0, ..] or [0, > 0, 0, > 0, ..])
            )
        );

    public static Fin<Mesh> ReadBinary(ReadOnlySpan<byte> content)
    {
        var count = Count(content);
        var bigEndian = !Fits(content, count) && Fits(content, BinaryPrimitives.ReverseEndianness(count));
        count = bigEndian ? BinaryPrimitives.ReverseEndianness(count) : count;
        var held = (content.Length - HeaderBytes) / FacetBytes;
        if (count > held)
        {
            return Error.New(MeshFiles.Overclaim(3L * count, count, content.Length - HeaderBytes));
        }
        if (count < held && content[(HeaderBytes + (FacetBytes * (int)count))..].ContainsAnyExcept((byte)0))
        {
            return Error.New(
                $"the header claims {Wording.Counted(count, "triangle")}, but the file has room for {Wording.Grouped(held)}; export it again"
            );
        }
        var mesh = new MeshBuilder();
        if (mesh.Expect(3L * count, count) is { } tooLarge)
        {
            return Error.New(tooLarge);
        }
        double Single(ReadOnlySpan<byte> bytes) =>
            bigEndian ? BinaryPrimitives.ReadSingleBigEndian(bytes) : BinaryPrimitives.ReadSingleLittleEndian(bytes);
        for (var corner = 0; corner < 3 * count; corner++)
        {
            var bytes = content[(HeaderBytes + (FacetBytes * (corner / 3)) + (12 * (1 + (corner % 3))))..];
            mesh.Face.Add(corner);
            if (
                (
                    mesh.AddVertex(Single(bytes), Single(bytes[4..]), Single(bytes[8..]))
                    ?? (corner % 3 == 2 ? mesh.EndFace() : null)
                ) is
                { } problem
            )
            {
                return Error.New($"triangle {Wording.Grouped((corner / 3) + 1)}: {problem}");
            }
        }
        return mesh.Build();
    }

    public static Fin<Mesh> ReadText(ReadOnlySpan<byte> content)
    {
        var text = new MeshText(content);
        var mesh = new MeshBuilder();
        var ended = false;
        while (text.NextWord())
        {
            var word = text.Word();
            string? problem = null;
            if (Ascii.EqualsIgnoreCase(word, "vertex"u8))
            {
                mesh.Face.Add(mesh.VertexCount);
                (problem, ended) = (mesh.AddVertex(ref text), false);
            }
            else if (Ascii.EqualsIgnoreCase(word, "endloop"u8))
            {
                problem = mesh.EndFace();
            }
            else if (Ascii.EqualsIgnoreCase(word, "solid"u8) || Ascii.EqualsIgnoreCase(word, "endsolid"u8))
            {
                ended = word.Length > "solid".Length || ended;
                text.SkipLine();
            }
            else if (Ascii.EqualsIgnoreCase(word, "end"u8))
            {
                ended = true;
            }
            if (problem is not null)
            {
                return text.Failure(problem);
            }
        }
        return ended && mesh.Face.Count == 0
            ? mesh.Build()
            : text.Failure("there is no `endsolid`; the file is cut short, or is not STL");
    }

    private static uint Count(ReadOnlySpan<byte> content) => BinaryPrimitives.ReadUInt32LittleEndian(content[80..]);

    private static bool Fits(ReadOnlySpan<byte> content, uint count) =>
        content.Length == HeaderBytes + ((long)FacetBytes * count);
}
