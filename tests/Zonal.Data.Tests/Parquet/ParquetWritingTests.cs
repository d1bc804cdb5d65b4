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

    [Theory]
    [InlineData("i / 7")]
    [InlineData("i * i - 99")]
    [InlineData("i % 3 = 0")]
    [InlineData("'one'")]
    [InlineData("'few ' || i % 5")]
    [InlineData("'runs ' || i // 11")]
    [InlineData("'many ' || i % 40000")]
    [InlineData("'each its own ' || i")]
    [InlineData("TIMESTAMPTZ '1969-12-31 23:00:00+00' + to_microseconds(i * 99991)")]
    public void CellsAndNullsKeepTheirRowsAcrossPages(string value)
    {
        var source = Files["source.parquet"];
        DuckDb.Run(
            $"COPY (SELECT {value} AS whole, if(i % 13 < 2 OR i // 1000 = 66, NULL, {value}) AS gaps, if(true, NULL, {value}) AS \"none\" FROM range(150003) t(i)) TO '{source}'"
        );
        TableFiles.WriteParquet(TableFiles.Read(source).Ok(), Target).Ok();
        Assert.Equal(
            "150003",
            DuckDb.Run(
                $"SELECT count(*) FROM '{source}' a POSITIONAL JOIN '{Target}' b WHERE a.whole = b.whole AND a.gaps IS NOT DISTINCT FROM b.gaps AND b.\"none\" IS NULL"
            )
        );
    }

    // Readers skip row groups by these, so a wrong bound would lose rows.
    [Theory]
    [InlineData("2.5\n,\n-1e300\n0", "-1e+300 2.5 1")]
    [InlineData("7\n,\n-9007199254740993", "-9007199254740993 7 1")]
    [InlineData("z\n,\né\nB", "B é 1")]
    public void TheStatisticsBoundTheCells(string cells, string expected)
    {
        var rows = cells.Split('\n').Select(cell => $"1,{cell.Trim(',')}\n");
        TableFiles.WriteParquet(Csv($"i,a\n{string.Concat(rows)}"), Target).Ok();
        Assert.Equal(
            expected,
            DuckDb.Run(
                $"SELECT concat_ws(' ', stats_min_value, stats_max_value, stats_null_count) FROM parquet_metadata('{Target}') WHERE path_in_schema = 'a'"
            )
        );
    }

    [Fact]
    public void AWideTableKeepsItsColumns()
    {
        TableFiles.WriteParquet(Table.Of(Enumerable.Range(0, 200).Select(i => Column.Of($"c{i}", [i]))), Target).Ok();
        Assert.Equal("214", DuckDb.Run($"SELECT c15 + c199 FROM '{Target}'"));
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
