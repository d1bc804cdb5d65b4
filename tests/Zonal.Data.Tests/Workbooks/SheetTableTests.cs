using System.Buffers.Binary;
using System.IO.Compression;

namespace Zonal.Data.Tests;

public sealed class SheetTableTests : FileTests
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    [Theory]
    [InlineData("><v>0.30000000000000004</v>", "0.30000000000000004", ColumnType.Number)]
    [InlineData("><v>42</v>", "42", ColumnType.Integer)]
    [InlineData("t='str'><v> 1.5 </v>", "1.5", ColumnType.Number)]
    [InlineData("t='b'><v>1</v>", "true", ColumnType.Boolean)]
    [InlineData("s='1'><v>45322.5</v>", "2024-01-31T12:00:00Z", ColumnType.Time)]
    [InlineData("s='1'><v>0.5</v>", "12:00:00", ColumnType.Text)]
    [InlineData("t='e'><v>#DIV/0!</v>", "", ColumnType.Number)]
    [InlineData("><v>-999</v>", "", ColumnType.Number)]
    public void EachKindOfCellIsRead(string cell, string expected, ColumnType type)
    {
        var path = Book(Row(1, "a", "b") + $"<row r='2'><c r='B2'><v>1</v></c><c r='C2' {cell}</c></row>");
        var table = TableFiles.Read(path, new() { Missing = ["-999"] });
        Shows($"a,b/1,{expected}", table.Bind(read => read.Settled()));
        Assert.Equal(type, table.Ok().TypeOf("b").Ok());
    }

    [Fact]
    public void TitlesAndBlankRowsAreSkipped() =>
        Shows("a,b/1,2/3,4", TableFiles.Read(Book(Row(2, "Survey") + Row(4, "a", "b") + Row(5, "1", "2") + Row(7, "3", "4"))));

    [Fact]
    public void AMessageGivesTheSheetsOwnRow() =>
        TableFiles.Read(Book(Row(3, "a") + Row(4, "1") + Row(9, "x"))).Ok().Numbers("a").FailsWith("sheet `S1`, row 9,");

    [Fact]
    public void ASheetWithNoHeaderNeedsColumns()
    {
        var path = Book(Row(2, "1", "2"));
        TableFiles.Read(path).FailsWith("row 2", "columns=");
        Shows("a,b/1,2", TableFiles.Read(path, new() { Columns = ["a", "b"] }));
    }

    [Theory]
    [InlineData("s2")]
    [InlineData("2")]
    public void ASheetIsChosenByNameOrNumber(string sheet) =>
        Shows("b/2", TableFiles.Read(Book(Row(1, "a"), Row(1, "b") + Row(2, "2")), new() { Sheet = sheet }));

    [Fact]
    public void TheOnlySheetWithDataIsTakenAndRecorded() =>
        Assert.Contains(
            KeyValuePair.Create("sheet", "S2"),
            TableFiles.Open(Book("", Row(1, "b")), Files.Folder, new()).Ok()[0].Detected.ToList()
        );

    [Fact]
    public void SeveralSheetsWithDataAreListed() =>
        TableFiles.Read(Book(Row(1, "a"), "", Row(1, "b"))).FailsWith("`S1`, `S3`", "sheet=");

    [Fact]
    public void AnAbsentSheetIsRefused() =>
        TableFiles.Read(Book(Row(1, "a")), new() { Sheet = "2" }).FailsWith("no sheet", "`S1`");

    [Fact]
    public void AWorkbookCutShortIsRefused()
    {
        var path = Book(Row(1, "a"));
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..200]);
        TableFiles.Read(path).FailsWith("damaged workbook");
    }

    [Fact]
    public void RowsOfErrorsAreReportedAndBlankOnesAreNot()
    {
        static string Errors(int row) => $"<row r='{row}'><c r='B{row}' t='e'><v>#DIV/0!</v></c></row>";
        var table = TableFiles.Read(Book("", Row(1, "a", "b") + Errors(2) + Row(4, "1", "2") + Errors(5)));
        Shows("a,b/1,2", table);
        Assert.Equal([2L, 5L], Assert.IsType<Remark.LeftOut>(Assert.Single(Remarks(table.Ok()))).Rows.Lines!);
    }

    [Fact]
    public void AWorkbookTooLargeToUnpackIsRefused()
    {
        var path = Book(Row(1, "a"));
        var bytes = File.ReadAllBytes(path);
        // The unpacked size lies 24 bytes into an entry of the zip directory.
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 1 << 30);
        File.WriteAllBytes(path, bytes);
        TableFiles.Read(path).FailsWith("limit of 512 MB");
    }

    // Cells start in column B, to leave a margin.
    private static string Row(int number, params string[] cells) =>
        $"<row r='{number}'>"
        + string.Concat(cells.Select((cell, i) => $"<c r='{(char)('B' + i)}{number}' t='str'><v>{cell}</v></c>"))
        + "</row>";

    private string Book(params string[] sheets)
    {
        using var archive = ZipFile.Open(Files["t.xlsx"], ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(archive.CreateEntry($"xl/{name}").Open());
            writer.Write(xml);
        }
        string Each(Func<int, string> element) => string.Concat(Enumerable.Range(1, sheets.Length).Select(element));
        var listed = Each(i => $"<sheet name='S{i}' sheetId='{i}' r:id='r{i}'/>");
        var related = Each(i => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>");
        Add("workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>{listed}</sheets></workbook>");
        Add(
            "_rels/workbook.xml.rels",
            $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{related}</Relationships>"
        );
        Add(
            "styles.xml",
            $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22' applyNumberFormat='1'/></cellXfs></styleSheet>"
        );
        for (var i = 0; i < sheets.Length; i++)
        {
            Add($"worksheets/sheet{i + 1}.xml", $"<worksheet {Main}><sheetData>{sheets[i]}</sheetData></worksheet>");
        }
        return Files["t.xlsx"];
    }
}
