using System.IO.Compression;
using System.Text;

namespace Zonal.Data.Tests;

public sealed class TextFileTests : FileTests
{
    private const string Text = "a,b\nZürich,1\n";

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void UnicodeIsDetected(string name, bool marked) =>
        Shows("a,b/Zürich,1", Open(Encoding.GetEncoding(name).GetBytes((marked ? "\uFEFF" : "") + Text)));

    [Fact]
    public void ACodePageIsNotGuessed() =>
        Open(Encoding.Latin1.GetBytes(Text)).Bind(Shown).FailsWith("row 1", "`a`", "encoding=");

    [Fact]
    public void ANamedCodePageIsRead() =>
        Shows("a,b/Zürich,1", Open(Encoding.Latin1.GetBytes(Text), new() { Encoding = "windows-1252" }));

    [Fact]
    public void AWorkbookIsRefused() => Open([.. "PK"u8, 3, 4, 0], new() { Encoding = "latin1" }).FailsWith("workbook");

    [Fact]
    public void GzipMembersAreReadEndToEnd() => Shows("a,b/Zürich,1/x,2", Open([.. Gzip(Text), .. Gzip("x,2\n")]));

    [Fact]
    public void PaddingAfterGzipIsIgnored() => Shows("a,b/Zürich,1", Open([.. Gzip(Text), .. new byte[20]]));

    [Fact]
    public void GzipCutShortAnywhereIsRefused()
    {
        var whole = Gzip("a\n" + string.Join('\n', Enumerable.Range(0, 400)));
        for (var length = 2; length < whole.Length; length++)
        {
            Open(whole[..length]).Bind(table => table.CountRows()).FailsWith("cut short");
        }
    }

    [Theory]
    [InlineData("name,lon,seen\n\"a, \"\"b\"\"\",1.5,2024-01-31\nZürich,-2e3,NA\nc,7,2024-02-01T12:00:00Z\n", false)]
    [InlineData("Title\r\n\r\na;b\r\n1,5;true\r\n# note\r\n2,25;false\r\n", false)]
    [InlineData("# a  b\n 1  2\n 3  4\n", false)]
    [InlineData(Text, true)]
    public void ADamagedFileGivesATableOrAReason(string text, bool zipped) =>
        Damage.IsSurvived(zipped ? Gzip(text) : Encoding.UTF8.GetBytes(text), 100, bytes => Open(bytes).Bind(Shown));

    [Fact]
    public void ColumnsPastTheLimitAreRefused() =>
        Read(string.Join(',', Enumerable.Repeat("a", TextLayout.MaxColumns + 1))).FailsWith("limit of 100,000 columns");

    private static byte[] Gzip(string text)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }
        return bytes.ToArray();
    }

    private Fin<Table> Open(byte[] bytes, ReadOptions? options = null) => TableFiles.Read(Files.Write("t.csv", bytes), options);
}
