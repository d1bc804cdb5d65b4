namespace Zonal.Benchmarks;

internal sealed class RerunBenchmark : IBenchmark
{
    private const int Meshes = 5000;
    private const int Variants = 20;
    private const int Rounds = 5;
    private const double MostShare = 0.2;

    public string Name => "rerun";

    public string Summary =>
        "The installed tool on 5,000 meshes, and again with one changed. Needs GNU time, and 1.5 GB of disk.";

    public bool Run(TextWriter output)
    {
        using var tool = new InstalledTool();
        var variants = Enumerable.Range(0, Variants).Select(Obj).ToArray();
        for (var i = 1; i < Meshes; i++)
        {
            tool.Files.Write($"meshes/{i}.obj", $"# {i}\n{variants[i % Variants]}");
        }
        var pipeline = tool.Files.Write(
            "p.zonal",
            """readShapes "meshes/*.obj" |> align to=(readShapes "meshes/1.obj") |> harmonics degree=15 |> save "shapes" """
        );
        Cost Measure(int round, int variant)
        {
            tool.Files.Write("meshes/0.obj", Obj(variant));
            return tool.Run("run", pipeline, "--cache", $"cache-{round}", "--out", $"out-{round}");
        }
        var rounds = Enumerable
            .Range(0, Rounds)
            .Select(round => (First: Measure(round, 0), Again: Measure(round, Variants)))
            .ToArray();
        var (first, again) = (Cost.Median(rounds.Select(round => round.First)), Cost.Median(rounds.Select(round => round.Again)));
        output.WriteLine("| Run | Wall time | CPU time |\n|---|---|---|");
        output.WriteLine($"| First | {first.Seconds:F2} s | {first.CpuSeconds:F1} s |");
        output.WriteLine($"| One mesh changed | {again.Seconds:F2} s | {again.CpuSeconds:F1} s |");
        var share = again.Seconds / first.Seconds;
        output.WriteLine(
            $"\nRerun over first run: {share:F2}. The limit of {MostShare} is {(share <= MostShare ? "met" : "NOT met")}.\n"
        );
        return share <= MostShare;
    }

    // 5,120 triangles.
    private static string Obj(int variant) => RadialMesh.Of(Bodies.Lumpy(variant), 16).AsObj();
}
