namespace Zonal.Pipelines.Tests;

public sealed class ShapeViewsTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void Several_groups_are_refused_and_not_cut_to_the_first()
    {
        var rows = Enumerable.Range(0, 120).Select(i => $"{i / 60},s,{i * 137 % 360},{(i * 37 % 160) - 80},2\n");
        work.Files.Write("radii.csv", "day,shape,lon,lat,radius\n" + string.Concat(rows));
        Pipeline
            .Read("radii.csv")
            .GroupBy("day")
            .ReadShapes()
            .Harmonics(1)
            .ToDataView(options: new() { Folder = work.Files.Folder })
            .FailsWith("2 groups");
    }
}
