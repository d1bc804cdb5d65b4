namespace Zonal.Data.Tests;

public sealed class FolderKeysTests : FileTests
{
    [Theory]
    [InlineData("parquet", "d")]
    [InlineData("csv", "d/")]
    [InlineData("parquet", "d/year=*/*/*")]
    public void PartitionsThatDuckDbWroteGiveTheirKeysTyped(string format, string pattern)
    {
        DuckDb.Run(
            "COPY (FROM (VALUES (1, 2020, 'a b/é'), (2, 2021, 'c')) t(x, year, site)) "
                + $"TO '{Files["d"]}' (FORMAT {format}, PARTITION_BY (year, site))"
        );
        Files.Write("d/_SUCCESS", "");
        Files.Write("d/year=2021/site=c/.data_0.crc", "crc");
        var table = TableFiles.Read(Files[pattern]);
        Shows("x,year,site/1,2020,a b/é/2,2021,c", table);
        Shows("site,x/a b/é,1/c,2", table.Bind(all => all.Select("site", "x")));
        Assert.Equal(ColumnType.Integer, table.Ok().TypeOf("year").Ok());
    }

    [Fact]
    public void TheDefaultPartitionIsMissing()
    {
        Files.Write("d/site=__HIVE_DEFAULT_PARTITION__/a.csv", "x\n1\n");
        Files.Write("d/site=a/a.csv", "x\n2\n");
        Shows("x,site/1,/2,a", TableFiles.Read(Files["d"]));
    }

    [Fact]
    public void AColumnInTheFileIsNotReplaced()
    {
        Files.Write("d/x=9/a.csv", "x,y\n1,2\n");
        Shows("x,y/1,2", TableFiles.Read(Files["d"]));
    }

    [Fact]
    public void UnevenKeysAreRefusedInAFolderAndLeftOutOfAGlob()
    {
        Files.Write("d/a.csv", "x\n1\n");
        Files.Write("d/year=2020/a.csv", "x\n2\n");
        TableFiles.Read(Files["d"]).FailsWith("`year`");
        Shows("x/1/2", TableFiles.Read(Files["d/**/*.csv"]));
    }
}
