using System.Globalization;
using System.Text.Json;
using System.Xml;

namespace Zonal.Data;

/// <summary>What ImageJ, OME or tifffile say of a stack in its first page. Null stands for what they do not say.</summary>
internal sealed record TiffDescription(long? Slices = null, VoxelGrid? Grid = null)
{
    private const string Micrometre = "µm";

    public ImmutableArray<string> Warnings { get; init; } = [];

    public string? ScaleDoubt { get; init; }

    private static MalformedFileException Several =>
        new("it holds several volumes, such as channels, times or positions; save each to its own file");

    public static TiffDescription Of(TiffPage page)
    {
        var text = page.Text(TiffTag.Description);
        try
        {
            return text.StartsWith("ImageJ=", StringComparison.Ordinal) || text.StartsWith("SCIFIO=", StringComparison.Ordinal)
                    ? ImageJ(text, page)
                : text.TrimEnd().EndsWith("OME>", StringComparison.Ordinal) ? Ome(text)
                : text.StartsWith("{\"shape\":", StringComparison.Ordinal) ? Shaped(text)
                : new();
        }
        catch (Exception failure) when (failure is XmlException or JsonException)
        {
            throw MalformedFileException.Damaged("the description of its first page cannot be parsed");
        }
    }

    private static TiffDescription ImageJ(string text, TiffPage page)
    {
        var fields = text.Split('\n', StringSplitOptions.TrimEntries)
            .Select(line => line.Split('=', 2))
            .ToLookup(pair => pair[0], pair => pair[^1]);
        string? Field(string name) => fields[name].FirstOrDefault();
        double Side(TiffTag resolution) => 1 / page.Numbers(resolution).FirstOrDefault(1);
        var stack = Field("images") is null
            ? new()
            : Stack(Number(Field("slices")), Number(Field("channels")), Number(Field("frames")), Number(Field("images")));
        var size = new Vec3(Side(TiffTag.XResolution), Side(TiffTag.YResolution), Math.Abs(Number(Field("spacing"))));
        var unit = Field("unit") is "pixel" or "pixels" or "" ? null : Field("unit");
        return unit is null && Field("spacing") is null
            ? stack
            : stack.Sized(size, unit, Field("yunit") ?? unit, Field("zunit") ?? unit, hasDepth: Field("spacing") is not null || size.X == 1);
    }

    private static TiffDescription Ome(string text)
    {
        using var xml = XmlReader.Create(new StringReader(text), new() { DtdProcessing = DtdProcessing.Prohibit });
        TiffDescription? found = null;
        while (xml.Read())
        {
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "Pixels" })
            {
                continue;
            }
            var stack = found is null ? Stack(Number(xml["SizeZ"]), Number(xml["SizeC"]), Number(xml["SizeT"])) : throw Several;
            string Unit(char axis) => xml[$"PhysicalSize{axis}Unit"] ?? Micrometre;
            var (x, y, z) = (xml["PhysicalSizeX"], xml["PhysicalSizeY"], xml["PhysicalSizeZ"]);
            found =
                (x ?? y ?? z) is null
                    ? stack
                    : stack.Sized(new(Number(x ?? y), Number(y ?? x), Number(z)), Unit('X'), Unit('Y'), Unit('Z'), z is not null);
        }
        return found ?? new();
    }

    // A stack that was written page by page gives the shape of one page.
    private static TiffDescription Shaped(string text)
    {
        using var json = JsonDocument.Parse(text);
        double[] sizes = json.RootElement.GetProperty("shape") is { ValueKind: JsonValueKind.Array } shape
            ? [.. shape.EnumerateArray().Select(size => Number(size.GetRawText())).Where(size => size > 1)]
            : [];
        return sizes.Length > 3 ? throw Several : new(sizes.Length == 3 ? (long)sizes[0] : null);
    }

    // Writers that are not told the axes call a plain stack's pages channels or times.
    private static TiffDescription Stack(double slices, double channels, double times, double pages = 1) =>
        new[] { slices, channels, times }.Count(count => count > 1) > 1
            ? throw Several
            : new((long)Math.Max(pages, slices * channels * times))
            {
                Warnings = channels * times > 1 ? ["its pages are marked as channels or times, and were taken as slices"] : [],
            };

    private static double Number(string? text) =>
        text is null ? 1
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : throw MalformedFileException.Damaged($"its description has {Wording.Quoted(text)} where a number should stand");

    private static double Metres(string? unit) =>
        unit switch
        {
            "Å" or "\\u00C5" => 1e-10,
            "nm" => 1e-9,
            Micrometre or "μm" or "\\u00B5m" or "\uFFFDm" or "um" or "micron" or "microns" or "micrometer" => 1e-6,
            "mm" => 1e-3,
            "cm" => 1e-2,
            "m" or "meter" => 1,
            _ => double.NaN,
        };

    // In the unit of x.
    private TiffDescription Sized(Vec3 size, string? x, string? y, string? z, bool hasDepth)
    {
        double Factor(string? unit) => unit == x ? 1 : Metres(unit) / Metres(x);
        var grid = VoxelGrid.Sized(new(size.X, size.Y * Factor(y), size.Z * Factor(z)));
        return this with
        {
            Grid = grid.IsUsable ? grid : null,
            ScaleDoubt =
                !hasDepth ? "it gives no step between slices, so that was taken as 1; give the sizes with `voxel=[x, y, z]`"
                : x is null || Metres(x) == Metres(Micrometre) ? null
                : LabelVolume.OddUnit(x, Micrometre),
        };
    }
}
