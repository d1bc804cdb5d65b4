namespace Zonal.Data;

internal enum PlyFormat
{
    Text,
    LittleEndian,
    BigEndian,
}

/// <summary>What a property is read for. The coordinates are also places in a vertex.</summary>
internal enum PlyUse
{
    X,
    Y,
    Z,
    Nothing,
    Corners,
    Strip,
}

internal readonly record struct PlyType(int Bytes, bool IsSigned, bool IsReal = false);

/// <summary>A list has the type of its length.</summary>
internal readonly record struct PlyProperty(PlyUse Use, PlyType Type, PlyType? Length);

internal sealed record PlyElement(string Name, int Count, List<PlyProperty> Properties);

internal sealed record PlyHeader(PlyFormat Format, List<PlyElement> Elements)
{
    /// <summary>Leaves the cursor just after `end_header`.</summary>
    public static Fin<PlyHeader> Read(ref MeshText text)
    {
        if (!text.NextWord() || !text.Name().Equals("ply", StringComparison.OrdinalIgnoreCase))
        {
            return Error.New("it does not begin with `ply`, so it is not a PLY file");
        }
        PlyFormat? format = null;
        var elements = new List<PlyElement>();
        for (text.SkipLine(); text.NextWord(); text.SkipLine())
        {
            switch (text.Name())
            {
                case "format":
                    format = text.Name() switch
                    {
                        "ascii" => PlyFormat.Text,
                        "binary_little_endian" => PlyFormat.LittleEndian,
                        "binary_big_endian" => PlyFormat.BigEndian,
                        _ => null,
                    };
                    break;
                case "element":
                    var name = text.Name();
                    if (!text.Integer(out var count) || count < 0)
                    {
                        return text.Failure(text.Expected($"a count from 0 to {Wording.Grouped(int.MaxValue)}"));
                    }
                    elements.Add(new(name, count, []));
                    break;
                case "property":
                    if (elements.Count == 0 || Property(ref text, elements[^1].Name) is not { } property)
                    {
                        return text.Failure(
                            "a property needs an element before it, and a type such as `float` or `list uchar int`"
                        );
                    }
                    elements[^1].Properties.Add(property);
                    break;
                case "end_header":
                    return format is null
                            ? Error.New("the header has no format `ascii`, `binary_little_endian` or `binary_big_endian`")
                        : !elements.Exists(element =>
                            element.Properties.Select(each => each.Use).Where(use => use <= PlyUse.Z).Distinct().Count() == 3
                        )
                            ? Error.New("the header has no element `vertex` with properties `x`, `y` and `z`")
                        : elements.Exists(element =>
                            element is { Name: "face", Count: > 0 }
                            && !element.Properties.Exists(each => each.Use == PlyUse.Corners)
                        )
                            ? Error.New("the header's element `face` has no list `vertex_indices`")
                        : new PlyHeader(format.Value, elements);
            }
        }
        return text.Failure(text.Expected("`end_header`"));
    }

    public long CountOf(string name) => Elements.Where(element => element.Name == name).Sum(element => (long)element.Count);

    /// <summary>The fewest bytes that could hold what the header announces.</summary>
    public double LeastBytes() =>
        Elements.Sum(element =>
            element.Count
            * element.Properties.Sum(property =>
                (Format == PlyFormat.Text ? 2.0 : (property.Length ?? property.Type).Bytes)
                + (property.Use != PlyUse.Corners ? 0 : 3 * (Format == PlyFormat.Text ? 2 : property.Type.Bytes))
            )
        );

    private static PlyProperty? Property(ref MeshText text, string element)
    {
        var first = text.Name();
        var isList = first == "list";
        var (length, type) = isList ? (TypeNamed(text.Name()), TypeNamed(text.Name())) : (null, TypeNamed(first));
        var use = (element, text.Name(), isList) switch
        {
            ("vertex", "x", false) => PlyUse.X,
            ("vertex", "y", false) => PlyUse.Y,
            ("vertex", "z", false) => PlyUse.Z,
            ("face", "vertex_indices" or "vertex_index", true) => PlyUse.Corners,
            ("tristrips", "vertex_indices", true) => PlyUse.Strip,
            _ => PlyUse.Nothing,
        };
        return type is null || (isList && length is null) ? null : new(use, type.Value, length);
    }

    private static PlyType? TypeNamed(string name) =>
        name switch
        {
            "char" or "int8" => new(1, true),
            "uchar" or "uint8" => new(1, false),
            "short" or "int16" => new(2, true),
            "ushort" or "uint16" => new(2, false),
            "int" or "int32" => new(4, true),
            "uint" or "uint32" => new(4, false),
            "int64" => new(8, true),
            "uint64" => new(8, false),
            "float" or "float32" => new(4, true, IsReal: true),
            "double" or "float64" => new(8, true, IsReal: true),
            _ => null,
        };
}
