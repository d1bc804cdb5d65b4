using System.Text;

namespace Zonal.Pipelines.Tests;

public sealed class ScriptFileTests : IDisposable
{
    private const string Text = "// Zürich\nlet t = read \"année #1/my data.csv\" // why\nt\n  |> save \"t\"\n";
    private readonly Scratch files = new();

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Repository.File("pipelines"), "*.zonal").Select(path => Path.GetFileName(path))];

    [Fact]
    public void Encodings_and_line_ends_give_one_plan() =>
        Assert.All(
            SavedText.Forms(Text),
            bytes =>
                Assert.Equal(
                    Plan.Of(Pipeline.Read("année #1/my data.csv").Save("t")),
                    Script.Load(files.Write("café #2/my run.zonal", bytes)).Ok().Plan
                )
        );

    [Fact]
    public void A_fault_has_one_place_however_the_file_was_saved() =>
        Assert.All(
            SavedText.Forms(Text + "t |> bayse"),
            bytes => Script.Load(files.Write("p.zonal", bytes)).FailsWith("p.zonal:5:6:")
        );

    [Fact]
    public void A_path_may_hold_spaces_a_hash_and_accents()
    {
        using var work = new Workspace();
        work.Files.Write("année #1/my data.csv", "a,b\n1,2\n3,4\n");
        Assert.Equal(2, work.Run(Text).Ok().Outputs[0].Rows);
    }

    [Fact]
    public void A_code_page_is_not_guessed() =>
        Script.Load(files.Write("p.zonal", Encoding.Latin1.GetBytes(Text))).FailsWith("p.zonal", "save it as UTF-8");

    [Fact]
    public void A_file_past_the_limit_is_refused_in_little_memory()
    {
        var path = files.Write("p.zonal", new string(' ', 20 << 20));
        Damage.InLittleMemory(() => Script.Load(path)).FailsWith("limit of 1,024 kB");
    }

    [Theory]
    [InlineData("bin rings=2000 sectors=2000", "1,000,000 cells")]
    [InlineData("harmonics degree=100000", "degree")]
    public void A_size_past_its_limit_is_refused_before_the_run(string stage, string message)
    {
        var path = files.Write("p.zonal", $"read \"a.csv\" |> directions lon=a lat=b |> {stage} |> save \"x\"");
        Damage.InLittleMemory(() => Script.Load(path)).FailsWith(message);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void A_damaged_pipeline_gives_a_plan_or_a_reason(string name) =>
        Damage.IsSurvived(
            File.ReadAllBytes(Repository.File($"pipelines/{name}")),
            60,
            bytes => Script.Parse(Encoding.UTF8.GetString(bytes), name).Bind(script => script.Plan.Check())
        );

    public void Dispose() => files.Dispose();
}
