namespace Zonal.Data.Tests;

public sealed class ParquetWritingTests : FileTests
{
    private string Target => Files["t.parquet"];

    [Theory]
    [InlineData("-0.1", "-0.1::DOUBLE", "DOUBLE")]
    [InlineData("9007199254740993", "9007199254740993", "BIGINT")]
    [InlineData("é", "'é'", "VARCHAR")]
    [InlineData("true", "true", "BOOLEAN")]
    [InlineData("1960-01-31T01:02:03.456789Z", "TIMESTAMPTZ '1960-01-31 01:02:03.456789+00'", "TIMESTAMP WITH TIME ZONE")]
    public void DuckDbReadsEachTypeAndItsNulls(string cell, string value, string type)
    {
        TableFiles.WriteParquet(Csv($"i,a.b\n0,\n1,{cell}\n"), Target).Ok();
        Assert.Equal(
            $"{type} 1 1",
            DuckDb.Run(
                $"SELECT concat_ws(' ', any_value(typeof(\"a.b\")), count(\"a.b\"), max(i) FILTER (\"a.b\" = {value})) FROM '{Target}'"
            )
        );
    }

    [Fact]
    public void ALongTableIsWrittenInSeveralGroups()
    {
        const int Rows = 600_000;
        TableFiles.WriteParquet(Table.Of(Column.Of("i", Enumerable.Range(0, Rows))), Target).Ok();
        Assert.Equal("2", DuckDb.Run($"SELECT num_row_groups FROM parquet_file_metadata('{Target}')"));
        Assert.Equal(
            $"{Rows}",
            DuckDb.Run($"SELECT count(*) FROM read_parquet('{Target}', file_row_number = true) WHERE i = file_row_number")
        );
    }

    [Fact]
    public void DuckDbReadsATableWithNoRows()
    {
        TableFiles.WriteParquet(Csv("a,b\n"), Target).Ok();
        Assert.Equal("0", DuckDb.Run($"SELECT count(b) FROM '{Target}'"));
    }

    [Fact]
    public void DuckDbReadsTheMetadata()
    {
        ParquetWriting.Write(Csv("a\n1\n"), Target, [new("plan", "é")]).Ok();
        Assert.Equal("é", DuckDb.Run($"SELECT decode(value) FROM parquet_kv_metadata('{Target}') WHERE decode(key) = 'plan'"));
    }

    [Fact]
    public void ATableMayReplaceTheFileThatItStreamsFrom()
    {
        TableFiles.WriteParquet(Csv("a\n1\n2\n"), Target).Ok();
        TableFiles.WriteParquet(TableFiles.Read(Target).Ok().Filter(Expr.Column("a") > 1).Ok(), Target).Ok();
        Shows("a/2", TableFiles.Read(Target));
    }

    [Fact]
    public void AFailureLeavesTheOldFile()
    {
        TableFiles.WriteParquet(Csv("a\n1\n"), Target).Ok();
        TableFiles.WriteParquet(Csv("a\nx\n").Derive("a", Expr.Column("a") + 1).Ok(), Target).FailsWith("`x`");
        Shows("a/1", TableFiles.Read(Target));
    }
}
