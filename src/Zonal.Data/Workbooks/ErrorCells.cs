using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Zonal.Data;

/// <summary>The workbook library gives an error cell as an empty one, so errors are looked for in the sheet's own XML.</summary>
internal static class ErrorCells
{
    /// <summary>The rows that have an error cell; null for a binary workbook, where that is not known.</summary>
    public static System.Collections.Generic.HashSet<long>? Rows(Stream zipped, int sheet)
    {
        using var archive = new ZipArchive(zipped, ZipArchiveMode.Read, leaveOpen: true);
        var id = Elements(archive, "xl/workbook.xml", "sheet")
            .ElementAtOrDefault(sheet)
            ?.Attributes()
            .FirstOrDefault(attribute => attribute.Name.LocalName == "id")
            ?.Value;
        var target = Elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
            .FirstOrDefault(relation => relation.Attribute("Id")?.Value == id)
            ?.Attribute("Target")
            ?.Value;
        if (target is null || archive.GetEntry(target is ['/', .. var rooted] ? rooted : $"xl/{target}") is not { } entry)
        {
            return null;
        }
        using var reader = Open(entry);
        var (rows, row) = (new System.Collections.Generic.HashSet<long>(), 0L);
        while (reader.Read())
        {
            if (reader is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                row = long.TryParse(reader.GetAttribute("r"), CultureInfo.InvariantCulture, out var stated) ? stated : row + 1;
            }
            else if (reader is { NodeType: XmlNodeType.Element, LocalName: "c" } && reader.GetAttribute("t") == "e")
            {
                rows.Add(row);
            }
        }
        return rows;
    }

    private static XElement[] Elements(ZipArchive archive, string part, string name)
    {
        if (archive.GetEntry(part) is not { } entry)
        {
            return [];
        }
        using var reader = Open(entry);
        return [.. XDocument.Load(reader).Descendants().Where(element => element.Name.LocalName == name)];
    }

    private static XmlReader Open(ZipArchiveEntry entry) => XmlReader.Create(entry.Open(), new() { CloseInput = true });
}
