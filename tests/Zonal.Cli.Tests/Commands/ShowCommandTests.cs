namespace Zonal.Cli.Tests;

public sealed class ShowCommandTests : CommandTests
{
    [Fact]
    public void Numbers_are_set_right_and_text_left() =>
        Assert.Equal("site    n\na       1\nbb    200\n\n2 rows.\n", Show("site,n\na,1\nbb,200\n"));

    [Fact]
    public void One_row_is_set_down_the_page() => Assert.StartsWith("site  a\nn     1\n", Show("site,n\na,1\n"));

    [Fact]
    public void A_long_table_is_cut_and_says_so()
    {
        var shown = Show("n\n" + string.Join('\n', Enumerable.Range(101, 50)));
        Assert.Matches("120\n\n.*50 rows.*--csv prints all", shown);
    }

    [Fact]
    public void Csv_gives_back_what_was_saved_in_full()
    {
        const string Table = "name,x\n\"a, \"\"b\"\"\",0.30000000000000004\nc,\nd,-1.5\n";
        Files.Write("a.csv", Table);
        Succeeds(Run("""read "a.csv" |> save "a" """));
        Assert.Equal(Table, Succeeds(Zonal("show", Files["out/a/rows.parquet"], "--csv")));
    }

    [Fact]
    public void A_cell_cannot_send_codes_to_the_terminal() => Assert.DoesNotContain('\e', Show("a,b\nx\e[2J,1\ny,2\n"));

    [Fact]
    public void A_missing_file_fails() => Fails(1, Zonal("show", Files["absent.csv"]), "no file");

    [Fact]
    public void A_damaged_file_fails() => Fails(1, Zonal("show", Files.Write("a.parquet", "PAR1 cut short")), "a.parquet");

    [Fact]
    public void A_missing_file_is_not_blamed_on_a_pipeline() =>
        Assert.DoesNotContain("pipeline", Zonal("show", "absent-from-here.csv").Errors);

    [Fact]
    public void A_row_of_totals_gets_one_warning() =>
        Assert.Matches("^warning: 1 row .*`Total`.*\n$", Zonal("show", Files.Write("a.csv", "a,b\nx,1\nTotal,1\n")).Errors);

    [Fact]
    public void A_folder_of_different_tables_lists_them()
    {
        Files.Write("a.csv", "a\n1\n");
        Files.Write("b.csv", "b\n1\n");
        Fails(1, Zonal("show", Files.Folder), "different columns; name one");
    }

    [Fact]
    public void A_file_with_no_header_is_sent_to_the_option() =>
        Fails(1, Zonal("show", Files.Write("a.csv", "1,2\n")), "--columns");

    [Fact]
    public void A_pipeline_is_not_shown_as_a_table() => Fails(1, Zonal("show", Files.Write("p.zonal", "a |> b")), "zonal run");

    [Fact]
    public void Columns_and_a_separator_can_be_given() =>
        Assert.Equal(
            "x,y\n1,2\n",
            Succeeds(Zonal("show", Files.Write("a.txt", "1:2\n"), "--csv", "--columns", "x,y", "--separator", ":"))
        );

    private string Show(string table) => Succeeds(Zonal("show", Files.Write("a.csv", table)));
}
