namespace Zonal.Cli.Tests;

public sealed class RunCommandTests : CommandTests
{
    private const string Read = "read \"a.csv\"";
    private const string Directions = " |> directions lon=lon lat=lat";
    private const string Save = " |> save \"result\"";

    public RunCommandTests() => Files.Write("a.csv", "lon,lat\n10,20\n30,40\n50,60\n");

    [Fact]
    public void It_lists_the_files_that_it_wrote()
    {
        var output = Succeeds(Run(Read + Save));
        Assert.Contains("rows.parquet  (3 rows)", output);
        Assert.Equal(
            Outputs().Keys.Where(path => !path.Contains(".zonal", StringComparison.Ordinal)).Order(),
            output.TrimEnd().Split('\n').Select(line => Path.GetFullPath(line.Split("  ")[0])).Order()
        );
    }

    [Fact]
    public void The_outputs_go_by_default_to_a_folder_named_for_the_pipeline()
    {
        Files.Write("study.zonal", Read + Save);
        Succeeds(CommandResult.Of(Separately("run", "study.zonal")));
        Assert.True(File.Exists(Files["out/study/result/rows.parquet"]));
    }

    [Fact]
    public void Warnings_go_to_standard_error()
    {
        Files.Write("a.csv", "lon,lat\n10,20\n30,\n");
        var result = Run(Read + Directions + Save);
        Assert.DoesNotContain("warning", Succeeds(result));
        Assert.Matches("warning: .*1 row", result.Errors);
    }

    [Fact]
    public void The_last_setting_of_a_param_holds() =>
        Assert.Contains(
            "(2 rows)",
            Succeeds(Run($"param least = 0\n{Read} |> filter (lat > least){Save}", "--set", "least=50", "--set", "least=30"))
        );

    [Fact]
    public void Setting_an_unknown_param_is_bad_usage() =>
        Fails(2, Run($"param least = 0\n{Read} |> filter (lat > least){Save}", "--set", "lest=1"), "`lest`", "`least`");

    [Fact]
    public void A_table_is_not_run_as_a_pipeline() => Fails(2, Zonal("run", Files.Write("a.csv", "a\n1\n")), "is a table");

    [Fact]
    public void The_tables_are_the_same_at_any_number_of_threads()
    {
        UniformPoints.Write(Files["a.csv"], 150_000);
        byte[] Table(string threads)
        {
            Succeeds(Run($"{Read}{Directions} |> decompose symmetry=axial{Save}", "--threads", threads));
            return File.ReadAllBytes(Files["out/result/energy.parquet"]);
        }
        Assert.Equal(Table("1"), Table("3"));
    }

    [Theory]
    [InlineData("read \"aa.csv\"", "1,20", 1, "p.zonal:1:6", "`a.csv`")]
    [InlineData(Read + " |> directions lon=lon lat=latt", "1,20", 1, "p.zonal:1:40", "did you mean `lat`?")]
    [InlineData(Read + Directions, "30,120", 1, "a.csv, row 2 (line 3), column `lat`", "swapped")]
    [InlineData(Read + Directions, "30,abc", 1, "a.csv, row 2 (line 3), column `lat`", "correct the cell")]
    [InlineData(Read + " |> filter (lat > 80)" + Directions + " |> bin", "1,20", 1, "p.zonal:1:17", "loosen")]
    [InlineData(Read + " |> bayes", "1,20", 2, "p.zonal:1:17", "add `directions`")]
    public void Bad_input_names_the_place_and_the_fix_and_earlier_outputs_stand(
        string pipeline,
        string row,
        int code,
        string place,
        string fix
    )
    {
        Succeeds(Run(Read + Save));
        var earlier = Outputs();
        Files.Write("a.csv", $"lon,lat\n10,20\n{row}\n");
        Fails(code, Run(pipeline + Save), place, fix);
        Assert.Equal(earlier, Outputs());
    }

    private Dictionary<string, byte[]> Outputs() =>
        Directory
            .GetFiles(Files["out"], "*", SearchOption.AllDirectories)
            .Where(path => !path.StartsWith(Path.Combine(Files["out"], ".zonal", "history"), StringComparison.Ordinal))
            .ToDictionary(path => path, File.ReadAllBytes);
}
