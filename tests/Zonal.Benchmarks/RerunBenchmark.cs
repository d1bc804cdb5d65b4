namespace Zonal.Benchmarks;

internal sealed class RerunBenchmark : IBenchmark
{
    private const int Meshes = 5000;
    private const int Variants = 20;
    private const double MostShare = 0.2;

    public string Name => "rerun";

    public string Summary => "The installed tool on 5,000 meshes, and again with one changed. Needs GNU time.";

    public bool Run(TextWriter output)
    {
        using var tool = new InstalledTool();
        var originals = Enumerable.Range(0, Variants).Select(i => tool.Files.Write($"originals/{i}.obj", Obj(i))).ToArray();
        // Links spare the disk 1 GB. A shape's key covers its name, so the tool hashes and fits each as a file of its own.
        var folder = Directory.CreateDirectory(tool.Files["meshes"]).FullName;
        for (var i = 1; i < Meshes; i++)
        {
            File.CreateSymbolicLink(Path.Combine(folder, $"{i}.obj"), originals[i % Variants]);
        }
        var pipeline = tool.Files.Write(
            "p.zonal",
            """readShapes "meshes/*.obj" |> align |> harmonics degree=15 |> save "shapes" """
        );
        double Measure(string run, int variant)
        {
            tool.Files.Write("meshes/0.obj", Obj(variant));
            var cost = tool.Run("run", pipeline);
            output.WriteLine($"| {run} | {cost.Seconds:F1} s | {cost.CpuSeconds:F1} s |");
            return cost.Seconds;
        }
        output.WriteLine("| Run | Wall time | CPU time |\n|---|---|---|");
        var first = Measure("First", 0);
        var share = Measure("One mesh changed", Variants) / first;
        output.WriteLine(
            $"\nRerun over first run: {share:F2}. The limit of {MostShare} is {(share <= MostShare ? "met" : "NOT met")}.\n"
        );
        return share <= MostShare;
    }

    // 5,120 triangles.
    private static string Obj(int variant) => RadialMesh.Of(Bodies.Lumpy(variant), 16).AsObj();
}
