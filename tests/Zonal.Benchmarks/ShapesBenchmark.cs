using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Benchmarks;

internal sealed class ShapesBenchmark : IBenchmark
{
    private const int Degree = 15;
    private const int Variants = 20;
    private const double MostRatio = 2;
    private const double MostSurfaceRatio = 30;

    public string Name => "shapes";

    public string Summary => "Descriptors against reading a mesh, and the installed tool on 10,000 meshes. Needs GNU time.";

    public bool Run(TextWriter output)
    {
        var isQuick = Workers.Limited(1, () => OneMesh(output));
        using var tool = new InstalledTool();
        return isQuick & Archives(output, tool, "surface", 8) & Archives(output, tool, "radial", 16);
    }

    // 5,120 triangles at resolution 16, and 1,280 at 8.
    private static string Obj(int variant, int resolution = 16) => RadialMesh.Of(Bodies.Lumpy(variant), resolution).AsObj();

    private static bool OneMesh(TextWriter output)
    {
        using var files = new Scratch();
        var path = files.Write("body.obj", Obj(0));
        var mesh = MeshFiles.Read(path).Ok();
        var shape = Shape.Of(mesh).Ok();
        var (radial, shells, search) = (new Describer(Degree), new Describer(Degree, ShapeMethod.Shells), new AxisSearch(Degree));
        var surface = new Describer(Degree, ShapeMethod.Surface);
        var series = radial.Describe("", shape).Ok().Radius!.Values;
        (string Work, double Milliseconds)[] rows =
        [
            ("Read the OBJ file", Fastest(() => MeshFiles.Read(path).Ok())),
            ("Radial descriptors", Fastest(() => radial.Describe("", shape).Ok())),
            ("Surface descriptors", Fastest(() => surface.Describe("", shape).Ok())),
            ("Shell descriptors", Fastest(() => shells.Describe("", shape).Ok())),
            ("Weld, orient and measure", Fastest(() => Shape.Of(mesh).Ok())),
            ("Align", Fastest(() => Alignment.Of(shape, unitSize: true).Ok())),
            ("Find the best axis", Fastest(() => search.Best(series))),
        ];
        output.WriteLine("| Work | Time | Over reading |\n|---|---|---|");
        Array.ForEach(
            rows,
            row => output.WriteLine($"| {row.Work} | {row.Milliseconds:F2} ms | {row.Milliseconds / rows[0].Milliseconds:F2} |")
        );
        return Verdict(output, "Radial descriptors over reading", rows[1].Milliseconds / rows[0].Milliseconds)
            & Verdict(output, "Surface descriptors over radial", rows[2].Milliseconds / rows[1].Milliseconds, MostSurfaceRatio);
    }

    private static bool Archives(TextWriter output, InstalledTool tool, string method, int resolution)
    {
        var originals = Spans.Generate(Variants, variant => tool.Files.Write($"{method}/originals/{variant}.obj", Obj(variant, resolution)));
        Cost Measure(int count)
        {
            // Links spare the disk 2 GB; the tool reads and hashes each as a file of its own.
            var folder = Directory.CreateDirectory(tool.Files[$"{method}/{count}"]).FullName;
            for (var i = 0; i < count; i++)
            {
                File.CreateSymbolicLink(Path.Combine(folder, $"{i}.obj"), originals[i % Variants]);
            }
            var cost = tool.Run(
                "run",
                tool.Files.Write(
                    $"{method}/{count}.zonal",
                    $"""readShapes "{count}/*.obj" |> harmonics degree={Degree} method={method} |> save "shapes" """
                )
            );
            output.WriteLine($"| {count:N0} | {cost.Seconds:F1} s | {cost.CpuSeconds:F1} s | {cost.PeakMegabytes:F0} MB |");
            return cost;
        }
        output.WriteLine("| Meshes | Wall time | CPU time | Peak memory |\n|---|---|---|---|");
        var (few, many) = (Measure(1000), Measure(10_000));
        return Verdict(output, $"Memory for 10,000 over 1,000, by `{method}`", many.PeakMegabytes / few.PeakMegabytes);
    }

    private static bool Verdict(TextWriter output, string measure, double ratio, double limit = MostRatio)
    {
        output.WriteLine($"\n{measure}: {ratio:F2}. The limit of {limit} is {(ratio <= limit ? "met" : "NOT met")}.\n");
        return ratio <= limit;
    }

    // The least CPU time of many runs, which leaves out compilation and other processes.
    private static double Fastest<T>(Func<T> work)
    {
        var least = double.PositiveInfinity;
        for (var end = Environment.CpuUsage.TotalTime + TimeSpan.FromSeconds(1.5); Environment.CpuUsage.TotalTime < end;)
        {
            var start = Environment.CpuUsage.TotalTime;
            work();
            least = Math.Min(least, (Environment.CpuUsage.TotalTime - start).TotalMilliseconds);
        }
        return least;
    }
}
