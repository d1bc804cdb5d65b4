namespace Zonal.Data;

/// <summary>A point a line: x, y and z, parted by blanks, commas or semicolons, and then anything. The first line may be a header or a count.</summary>
internal static class XyzReading
{
    public static Fin<Mesh> Read(ReadOnlySpan<byte> content)
    {
        var text = new MeshText(content);
        var mesh = new MeshBuilder();
        Span<double> point = stackalloc double[3];
        for (var first = true; text.NextWord(); first = false, text.SkipLine())
        {
            var (read, commas) = (0, 0);
            for (; read < 3 && text.Number(out point[read], beforeComma: true); read++)
            {
                commas += !text.Skip(';') && text.Skip(',') && (read < 2 || commas == 0) ? 1 : 0;
            }
            var problem =
                commas == 1 ? "commas part only some of the numbers; write decimals with a point"
                : read == 3 ? mesh.AddVertex(point[0], point[1], point[2])
                : first && read < 2 && !AtTypesetMinus(text) ? null
                : text.Expected("three coordinates");
            if (problem is not null)
            {
                return text.Failure(problem);
            }
        }
        return mesh.Build();
    }

    // Such a line is a point that cannot be read, and no header.
    private static bool AtTypesetMinus(MeshText text) => text.Word().StartsWith("\u2212"u8);
}
