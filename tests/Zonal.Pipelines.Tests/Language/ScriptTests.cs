namespace Zonal.Pipelines.Tests;

public class ScriptTests
{
    private const string Names = "let t = read \"a.csv\"\nlet p = t |> directions lon=a lat=b\n";

    private static Fin<Plan> Parse(string text, string name, string value) =>
        Script
            .Parse(Names + text + " |> save \"x\"", "p.zonal", settings: new Dictionary<string, string> { [name] = value })
            .Map(script => script.Plan);

    private static Plan Saved(string text) => Plan.Parse(Names + text + " |> save \"x\"").Ok();

    private static string Repeated(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    [Theory]
    [InlineData("p // why\r\n|> (* a\nb *) bin\r\n\tsectors = 1_0", "p |> bin rings=25 sectors=10")]
    [InlineData("let n = (2 * 3)\np |> bin (n + 1)", "p |> bin rings=7")]
    [InlineData("let t = t |> distinct\nt", "t |> distinct")]
    [InlineData("let c = [a; b]\nt |> select [c, \"d\",\n]", "t |> select [a, b, d]")]
    [InlineData("param a = 3\nt |> select [a, b]", "t |> select [\"a\", b]")]
    [InlineData("param a = 30\nparam b = 40\np |> decompose axis=[a, b]", "p |> decompose axis=[30, 40]")]
    [InlineData("param a = 200\np |> decompose axis=[a, 40]", "p |> decompose axis=[200, 40]")]
    [InlineData("param f = \"b.csv\"\nt |> join (read f)", "let u = read \"b.csv\"\nt |> join with=u")]
    [InlineData("param a = 3\nt |> filter (``a`` > a)", "t |> filter (a > 3)")]
    [InlineData("param c = \"a\"\nt |> filter (column(c) > 3)", "t |> filter (a > 3)")]
    [InlineData("t |> filter (!a == 1 && b != 2 || c ^ 2 > 1)", "t |> filter (((not (a = 1)) and (b <> 2)) or ((c ** 2) > 1))")]
    [InlineData("t |> derive v=(-a ** b ** c * d - e - f)", "t |> derive v=((((-(a ** (b ** c))) * d) - e) - f)")]
    [InlineData("read @\"c:\\new\"", "read \"c:\\\\new\"")]
    [InlineData("report \"a\" [p |> bin rings=3, read \"b\", t]\np", "report \"a\" [(p |> bin rings=3), (read \"b\"), t]\np")]
    [InlineData("t |> filter(condition = 1)", "t |> filter (condition = 1)")]
    public void Two_spellings_give_one_plan(string one, string other) => Assert.Equal(Saved(other), Saved(one));

    [Theory]
    [InlineData("param v = 1\np |> bin v", "12", "p |> bin 12")]
    [InlineData("param v = \"a\"\nread v", "my data/2020.csv", "read \"my data/2020.csv\"")]
    [InlineData("param v = \"a\"\nread v", "2020", "read \"2020\"")]
    [InlineData("param v = angle\np |> bin spacing=v", "area", "p |> bin spacing=area")]
    [InlineData("param v = [a]\nt |> select v", "[b, c]", "t |> select [b, c]")]
    [InlineData("param v = false\nt |> orbitNormals axial=v", "true", "t |> orbitNormals axial=true")]
    public void A_setting_overrides_its_param(string text, string value, string expected) =>
        Assert.Equal(Saved(expected), Parse(text, "v", value).Ok());

    [Theory]
    [InlineData("rings", "1,5", "`rings` is a number, but it was set to `1,5`")]
    [InlineData("rings", "", "is a number")]
    [InlineData("ring", "2", "did you mean `rings`?")]
    public void A_wrong_setting_is_refused(string name, string value, string message) =>
        Parse("param rings = 1\np |> bin rings", name, value).FailsWith(message);

    [Fact]
    public void An_error_shows_the_file_the_place_the_line_a_caret_and_the_fix() =>
        Script
            .Parse(Names + "p |> bayse", "p.zonal")
            .FailsWith("p.zonal:3:6: error: no stage `bayse`; did you mean `bayes`?\n  3 | p |> bayse\n    |      ^^^^^");

    // The place is marked with §.
    [Theory]
    [InlineData("t |> §bayes", "cannot take a table; add `directions`")]
    [InlineData("t |> §bin", "add `directions`")]
    [InlineData("§bayes", "needs an input")]
    [InlineData("t |> §read \"b\"", "begins a pipeline")]
    [InlineData("p |> §filter (a > 1)", "add `table`")]
    [InlineData("p |> bin §ringz=3", "did you mean")]
    [InlineData("p |> bin §rings=2.5", "must be a whole number")]
    [InlineData("p |> bin §spacing=aera", "did you mean `area`?")]
    [InlineData("p |> bin 25 §25", "`sectors=..`")]
    [InlineData("p |> bin rings=2§, sectors=3", "separated by spaces")]
    [InlineData("p |> bin rings=2 §rings=3", "given twice")]
    [InlineData("p |> bin §bayes", "`|>`")]
    [InlineData("p §bin", "expected `|>`")]
    [InlineData("p §| bin", "joined by `|>`")]
    [InlineData("p §%>% bin", "joined by `|>`")]
    [InlineData("p |>§", "expected a stage")]
    [InlineData("t |> §directions lon=a", "also needs `lat=`")]
    [InlineData("t |> §filter", "needs `condition=`")]
    [InlineData("t |> filter a §> 1", "(parentheses)")]
    [InlineData("t |> filter §a = 1", "(parentheses)")]
    [InlineData("t |> filter (a > 1§", "expected `)`")]
    [InlineData("t |> filter (1 < a §< 2)", "do not chain")]
    [InlineData("t |> filter (§my col > 2)", "double backticks")]
    [InlineData("t |> filter (§sqr(a) > 2)", "did you mean `sqrt`?")]
    [InlineData("t |> filter (§abs(a, b) > 2)", "takes 1 argument")]
    [InlineData("t |> filter (a = §'b')", "double quotes")]
    [InlineData("t |> select a §b", "[brackets]")]
    [InlineData("p |> table §point", "did you mean `points`?")]
    [InlineData("p |> save §\"../up\"", "must be a string of letters")]
    [InlineData("p |> save §fit", "\"quotes\"")]
    [InlineData("p |> save \"a\" |> §save \"A\"", "saved twice")]
    [InlineData("report \"a\" [p] \n§report \"b\" [t]", "only one `report`")]
    [InlineData("§report \"a\"", "something to show")]
    [InlineData("read data§.csv", "\"quotes\"")]
    [InlineData("read §\"data.csv", "never ends")]
    [InlineData("§# note", "`//`")]
    [InlineData("§fit = p |> bayes", "`let fit = ..`")]
    [InlineData("§fit <- p |> bayes", "`let fit = ..`")]
    [InlineData("let a =§\nt", "indent")]
    [InlineData("  §let a = 1", "left margin")]
    [InlineData("param a = 1\nparam §a = 2", "already a `param`")]
    [InlineData("t |> §mutate a=1", "did you mean `derive`?")]
    [InlineData("p |> §plot", "`report")]
    [InlineData("t |> directions lon=a §latitude=b", "did you mean `lat`?")]
    [InlineData("t |> §directions azimuth=a plunge=b", "`azimuth= plunge=` do not go together")]
    [InlineData("read \"a\" §header=false", "`columns=[a, b]`")]
    [InlineData("p |> bayes §symmetry=axial", "decompose symmetry=axial")]
    [InlineData("p |> §groupBy a", "move it earlier")]
    [InlineData("p |> bin§(rings=1, sectors=2)", "no parentheses")]
    [InlineData("p |> describe§()", "no parentheses")]
    [InlineData("p |> kernelDensity §5deg", "takes no unit")]
    [InlineData("t |> orbitNormals axial=§yes", "`true` or `false`")]
    [InlineData("t |> filter (a > §2020-02-20)", "a date goes in quotes")]
    [InlineData("t |> filter (a > 4§,5)", "takes a point")]
    [InlineData("t |> filter (a =§> 4)", "write `>=`")]
    [InlineData("t |> filter (a > 4 §AND b > 1)", "lower case")]
    [InlineData("t |> filter (a §not in [1])", "goes before")]
    [InlineData("t |> filter (§ln(a) > 1)", "is `log`")]
    [InlineData("t |> filter (a > §mean(a))", "one row at a time")]
    [InlineData("t |> select [a, B§-Mag]", "\"quotes\"")]
    [InlineData("t |> select [a §b]", "or a comma")]
    [InlineData("let my§-fit = p", "letters, digits and _")]
    [InlineData("report §[p]", "the title comes first")]
    public void A_mistake_gets_its_place_and_its_fix(string marked, string fix)
    {
        var before = (Names + marked[..marked.IndexOf('§', StringComparison.Ordinal)]).Split('\n');
        Script
            .Parse(Names + marked.Replace("§", "", StringComparison.Ordinal), "p.zonal")
            .FailsWith($"p.zonal:{before.Length}:{before[^1].Length + 1}: error: ", fix);
    }

    [Theory]
    [InlineData("t |> filter ", "(")]
    [InlineData("t |> select ", "[")]
    [InlineData("t |> filter (", "not ")]
    [InlineData("t |> filter (", "a + ")]
    [InlineData("t |> filter (", "a ** ")]
    [InlineData("t |> filter (", "abs(")]
    [InlineData("t", " |> join (t")]
    [InlineData("t", " |> distinct")]
    [InlineData("t |> derive", " a=1")]
    [InlineData("let a = [1]", "\nlet a = [a, a]")]
    [InlineData("let a = \"a\"", "\nlet a = (concat(a, a))")]
    public void Text_past_a_limit_is_refused(string start, string piece) =>
        Plan.Parse(Names + start + Repeated(piece, 20_000)).FailsWith("limit of");

    [Fact]
    public void The_longest_pipeline_allowed_runs()
    {
        using var work = new Workspace();
        Assert.Equal(
            100,
            work.Run(Workspace.Sites + Repeated(" |> derive id=(id + 1)", Step.MaxDepth - 2) + " |> save \"t\"")
                .Ok()
                .Outputs[0]
                .Rows
        );
    }

    [Fact]
    public void Saving_under_the_name_of_a_CSV_file_gets_a_note() =>
        Assert.Contains(
            "folder of Parquet tables",
            Assert.Single(Script.Parse(Names + "p |> save \"p.csv\"", "p.zonal").Ok().Notes),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_result_that_nothing_saves_gets_a_note() =>
        Assert.Contains(
            "p.zonal:2:14: warning: this result is never saved",
            Assert.Single(Script.Parse(Names + "t |> save \"t\"", "p.zonal").Ok().Notes),
            StringComparison.Ordinal
        );
}
