using System.Text;
using Zonal.Data;

namespace Zonal.Cli;

/// <summary>Invented meshes for the small-bodies example. The real models are under the GPL, so no package holds them.</summary>
internal static class StandInBodies
{
    public const string Folder = "data/small-bodies/";

    public const string Notice =
        "The meshes are invented stand-ins, not real bodies. The real models are in data/small-bodies of Zonal's repository.";

    private static readonly (string Kind, double Length, double Height)[] Bodies =
    [
        ("round", 1.1, 0.93),
        ("round", 1.18, 0.88),
        ("flat", 1.15, 0.55),
        ("flat", 1.25, 0.62),
        ("long", 1.9, 0.85),
        ("long", 2.2, 0.8),
    ];

    public static IEnumerable<(string Name, byte[] Content)> Files =>
        [
            .. Bodies.Select((body, i) => ($"{Folder}{Name(i)}.obj", Obj(i, body.Length, body.Height))),
            (
                $"{Folder}labels.csv",
                Encoding.UTF8.GetBytes("shape,kind\n" + string.Concat(Bodies.Select((body, i) => $"{Name(i)},{body.Kind}\n")))
            ),
        ];

    private static string Name(int index) => $"stand-in-{index + 1}";

    // An ellipsoid of width 1, with lumps that differ from body to body.
    private static byte[] Obj(int index, double length, double height)
    {
        var lumps = HarmonicSeries.Of(
            20,
            (l, m) => l < 3 ? 0 : 0.25 * Math.Sin((index + 1.3) * ((l * l) + l + m) * (l + m + 7)) / (l * l)
        );
        var radius = HarmonicSeries.Expand(
            20,
            at => (1 + lumps.At(at)) / double.Hypot(double.Hypot(at.X / length, at.Y), at.Z / height)
        );
        using var bytes = new MemoryStream();
        MeshWriting.Obj(RadialMesh.Of(radius), bytes);
        return bytes.ToArray();
    }
}
