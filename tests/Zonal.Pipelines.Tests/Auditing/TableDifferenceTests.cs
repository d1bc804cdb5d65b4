using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public sealed class TableDifferenceTests
{
    [Fact]
    public void No_tolerance_excuses_an_integer() =>
        Assert.Contains(
            "by at most 3 ",
            Lines(Column.Of("n", Enumerable.Range(1000, 2)), Column.Of("n", Enumerable.Range(1003, 2)))
        );

    [Fact]
    public void No_tolerance_excuses_a_missing_number() =>
        Assert.Contains("row 2, from `2` to missing", Lines(Column.Of("x", [1.0, 2]), Column.Of("x", [1, double.NaN])));

    [Fact]
    public void A_renamed_column_is_removed_and_added() =>
        Assert.Equal("column `x` was removed\ncolumn `y` was added", Lines(Column.Of("x", [1.0]), Column.Of("y", [1.0])));

    [Theory]
    [InlineData(1e-13, 0)]
    [InlineData(1e-3, 1)]
    public void A_saved_model_is_held_to_its_numbers_and_not_to_its_checksum(double change, int lines)
    {
        using var files = new Scratch();
        string Saved(string name, double number)
        {
            var model = new ModelFields();
            model.Put("mean", number);
            TableFiles.WriteParquet(model.ToTable(), files[name]).Ok();
            return files[name];
        }
        Assert.Equal(
            lines,
            TableDifference.OfFiles(Saved("a.parquet", 1), Saved("b.parquet", 1 + change)).Ok().Beyond(1e-9).Length
        );
    }

    [Fact]
    public void A_binary_file_is_said_to_differ_and_is_not_quoted()
    {
        using var files = new Scratch();
        var difference = TableDifference.OfFiles(files.Write("a.ply", [0, 1, 200]), files.Write("b.ply", [0, 2, 200])).Ok();
        Assert.Contains("its bytes differ", Assert.Single(difference.Beyond(1)));
    }

    private static string Lines(Column old, Column @new) =>
        string.Join('\n', TableDifference.Between(Table.Of(old), Table.Of(@new)).Ok().Beyond(0.5));
}
