using System.Text;

namespace Zonal.Data.Tests;

public sealed class RecordReaderTests : FileTests
{
    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void EveryByteOfARecordMayFallOnTheEndOfTheBuffer(string end)
    {
        var record = $"1,\"x\"\"{end}y\"";
        for (var shift = 0; shift < 30; shift++)
        {
            var bytes = Encoding.UTF8.GetBytes(new string('p', (1 << 16) - shift) + end + record + end + record);
            var batches = RecordReader
                .Read(new MemoryStream(bytes), new((byte)','), 2, 1, "t")
                .Select(batch => batch.Ok())
                .ToArray();
            Assert.Equal(
                [record, record],
                batches.SelectMany(batch =>
                    batch.Spans.Select(span => Encoding.UTF8.GetString(batch.Buffer, span.Start, span.Length))
                )
            );
            Assert.Equal([2L, 4L], batches.SelectMany(batch => batch.Lines));
        }
    }

    [Fact]
    public void AwkwardTextSurvivesWritingAndReadingAcrossBatches()
    {
        var random = new Random(1);
        string[] pieces = [",", "\"", "\n", "\r\n", "é", " ", ";", "#", "\t", "😀"];
        string[] texts =
        [
            .. Enumerable
                .Range(0, (2 * Flow.BatchRows) + 1)
                .Select(_ => $"a{string.Concat(random.GetItems(pieces, random.Next(4)))}z"),
        ];
        using var written = new StringWriter();
        CsvWriting.Write(Table.Of(Column.Of("i", Enumerable.Range(0, texts.Length)), Column.Of("t", texts)), written).Ok();
        Assert.Equal(texts, Csv(written.ToString()).Texts("t").Ok().AsEnumerable());
    }

    [Fact]
    public void AFaultInALaterBatchNamesItsRowAndLine() =>
        Csv("a,b\n\n" + string.Concat(Enumerable.Repeat("1,2\n", 40_000)) + "1,x\n")
            .Numbers("b")
            .FailsWith("t.csv, row 40001 (line 40003), column `b`: `x`");

    [Fact]
    public void ASecondsMarkIsNotAQuote() =>
        Assert.Equal(["1°2'3\"", "4°5'6\""], Csv("a,b\n1°2'3\",1\n4°5'6\",2\n").Texts("a").Ok().AsEnumerable());

    [Fact]
    public void ARowPastTheLimitIsRefused() =>
        RecordReader
            .Read(new MemoryStream(new byte[3 * RecordReader.MaxRecordBytes]), new((byte)','), 1, 1, "t")
            .Last()
            .FailsWith("limit of 16 MB");
}
