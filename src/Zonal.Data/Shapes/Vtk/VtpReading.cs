using System.Text;
using System.Xml;

namespace Zonal.Data;

/// <summary>VTK's XML format for polygonal data. All its pieces make one mesh.</summary>
internal static class VtpReading
{
    public static Fin<Mesh> Read(ReadOnlySpan<byte> content)
    {
        // Raw appended data are not XML, so the document is closed before them.
        var tag = content.IndexOf("<AppendedData"u8);
        var mark = tag < 0 ? -1 : content[tag..].IndexOf((byte)'_');
        byte[] document = mark < 0 ? [.. content] : [.. content[..(tag + mark)], .. "</AppendedData></VTKFile>"u8];
        try
        {
            var (pieces, arrays) = Parsed(document, mark < 0 ? [] : [.. content[(tag + mark + 1)..]]);
            var cells = new VtkCells();
            pieces.ForEach(piece => Add(piece, arrays, cells));
            return cells.Build();
        }
        catch (XmlException fault)
        {
            throw MalformedFileException.Damaged($"its XML cannot be parsed at line {Wording.Grouped(fault.LineNumber)}");
        }
    }

    private static (List<Piece> Pieces, VtpArrays Arrays) Parsed(byte[] document, byte[] appended)
    {
        using var xml = XmlReader.Create(new MemoryStream(document), new() { DtdProcessing = DtdProcessing.Prohibit });
        xml.MoveToContent();
        if (xml.Name != "VTKFile" || xml["type"] != "PolyData")
        {
            throw new MalformedFileException("it is not VTK's polygonal data; extract its surface, and save that as .vtp");
        }
        var header = new PackedNumbers(VtkCells.TypeOf(xml["header_type"] ?? "UInt32"), xml["byte_order"] == "BigEndian");
        var (pieces, arrays, section) = (new List<Piece>(), new VtpArrays(header, xml["compressor"] ?? "", appended), "");
        VtpArray? open = null;
        while (xml.Read())
        {
            switch (xml.NodeType, xml.Depth, xml.Name)
            {
                case (XmlNodeType.Element, 1, "AppendedData"):
                    arrays = arrays with { IsRaw = xml["encoding"] == "raw" };
                    break;
                case (XmlNodeType.Element, 2, "Piece"):
                    pieces.Add(new(Count(xml, "NumberOfPoints"), Count(xml, "NumberOfPolys"), Count(xml, "NumberOfStrips"), []));
                    break;
                case (XmlNodeType.Element, 3, _):
                    (section, open) = (xml.Name, null);
                    break;
                case (XmlNodeType.Element, 4, "DataArray") when section is "Points" or "Polys" or "Strips" && pieces.Count > 0:
                    open = new(xml["type"] ?? "", xml["format"] ?? "", Count(xml, "offset"), []);
                    pieces[^1].Arrays[section == "Points" ? section : $"{section} {xml["Name"]}"] = open;
                    break;
                case (XmlNodeType.Text, 5, _):
                    open?.Text.AddRange(Encoding.UTF8.GetBytes(xml.Value));
                    break;
            }
        }
        return (pieces, arrays);
    }

    private static void Add(Piece piece, VtpArrays arrays, VtkCells cells)
    {
        double[] Numbers(string name, long count) =>
            count == 0 ? []
            : piece.Arrays.TryGetValue(name, out var array) ? arrays.Numbers(array, count)
            : throw MalformedFileException.Damaged($"it has no array for its {name}");
        void AddCells(string section, long count, int type)
        {
            var ends = Numbers($"{section} offsets", count);
            cells.AddCells(Numbers($"{section} connectivity", (long)ends.LastOrDefault()), ends, _ => type);
        }
        cells.AddPoints(Numbers("Points", 3 * piece.Points));
        AddCells("Polys", piece.Polygons, VtkCells.Polygon);
        AddCells("Strips", piece.Strips, VtkCells.Strip);
    }

    private static long Count(XmlReader xml, string name) =>
        uint.TryParse(xml[name] ?? "0", System.Globalization.CultureInfo.InvariantCulture, out var count)
            ? count
            : throw MalformedFileException.Damaged($"its `{name}` is not a count");

    private sealed record Piece(long Points, long Polygons, long Strips, Dictionary<string, VtpArray> Arrays);
}
