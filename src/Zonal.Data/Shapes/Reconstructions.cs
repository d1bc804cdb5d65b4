using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>Surfaces made from harmonics. A mesh is built only when it is needed, and is not kept.</summary>
public sealed class Reconstructions
{
    private const int LongestName = 60;
    private const int MostModes = 10;

    private readonly RadialMesh sphere;
    private readonly ImmutableArray<string> inherited;

    private Reconstructions(
        (string Name, ShapeSurface Surface)[] surfaces,
        int degree,
        int resolution,
        MeshFormat format,
        ImmutableArray<string> warnings
    )
    {
        (sphere, Degree, Format, inherited) = (new(resolution), degree, format, warnings);
        var files = FileNames(surfaces.Select(each => each.Name), $".{format}".ToLowerInvariant());
        Items =
        [
            .. Workers.Map(
                surfaces.Length,
                i =>
                {
                    var cut = surfaces[i].Surface.CutAt(degree);
                    var (mesh, raised) = cut.On(sphere);
                    return new Reconstruction(surfaces[i].Name, files[i], cut, Volume(mesh), mesh.TriangleCount, raised);
                }
            ),
        ];
    }

    internal ImmutableArray<Reconstruction> Items { get; }

    internal int Degree { get; }

    internal MeshFormat Format { get; }

    internal IEnumerable<string> Warnings => inherited.Concat(Pinches);

    private IEnumerable<string> Pinches =>
        Items.Where(item => item.Raised > 0).Select(item => item.Name).ToArray() is { Length: > 0 } names
            ?
            [
                $"the radius of {Wording.Listed(names, most: 5)} falls below zero in places, where the mesh is pinched to its centre; see `pinched` in the table",
            ]
            : [];

    internal static Fin<Reconstructions> Of(Descriptors source, int? degree, int? resolution, MeshFormat format) =>
        source.Items.Any(item => item.Surface is null)
            ? Error.New(
                "shell descriptors keep only amplitudes, from which no surface can be rebuilt; use `harmonics method=radial` or `method=surface`"
            )
            : Of(
                new ChosenSurfaces([.. source.Items.Select(item => (item.Name, item.Surface!))], []),
                degree,
                resolution,
                format
            );

    internal static Fin<Reconstructions> Of(Components source, int? degree, int? resolution, MeshFormat format) =>
        source.Mean is not { } mean
            ? Error.New(
                "these are components of amplitudes, from which no surface can be rebuilt; use `align`, `harmonics method=radial` and `pca features=coefficients`"
            )
            : Of(
                new ChosenSurfaces(
                    [
                        ("mean", mean),
                        .. from mode in Enumerable.Range(0, Math.Min(source.Axes.Count, MostModes))
                        from side in new[] { (Name: "minus", Deviations: -2), (Name: "plus", Deviations: 2) }
                        select ($"pc{mode + 1}-{side.Name}", source.Along(mode, side.Deviations)!),
                    ],
                    []
                ),
                degree,
                resolution,
                format
            );

    internal Mesh MeshOf(Reconstruction item) => item.Surface.On(sphere).Mesh;

    internal Table ToTable() =>
        Table.Of(
            Column.Of("shape", Items.Select(item => item.Name)),
            Column.Of("file", Items.Select(item => item.File)),
            Column.Of("degree", Items.Select(_ => Degree)),
            Column.Of("triangles", Items.Select(item => item.Triangles)),
            Column.Of("volume", Items.Select(item => item.Volume)),
            Column.Of("pinched", Items.Select(item => (bool?)(item.Raised > 0)))
        );

    /// <summary>Names with no separator, that differ even where case is ignored, and that every system allows.</summary>
    internal static string[] FileNames(IEnumerable<string> names, string extension)
    {
        var (taken, repeats) = (
            new System.Collections.Generic.HashSet<string>(StringComparer.OrdinalIgnoreCase),
            new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase)
        );
        string Unique(string stem)
        {
            var name = stem;
            while (!taken.Add(name))
            {
                name = $"{stem}-{repeats[stem] = repeats.GetValueOrDefault(stem, 1) + 1}";
            }
            return name + extension;
        }
        return [.. names.Select(name => Unique(Stem(name)))];
    }

    internal static Fin<Reconstructions> Of(ChosenSurfaces chosen, int? degree, int? resolution, MeshFormat format)
    {
        var surfaces = chosen.Surfaces;
        var highest = surfaces.Select(each => each.Surface.Degree).DefaultIfEmpty(degree ?? 0).Min();
        return degree > highest
            ? Error.New($"the harmonics stop at degree {highest}; lower `degree` here, or raise it in `harmonics`")
            : new Reconstructions(
                surfaces,
                degree ?? highest,
                resolution ?? RadialMesh.ResolutionFor(degree ?? highest),
                format,
                chosen.Warnings
            );
    }

    // The end of a long path is what tells shapes apart. Windows keeps some names for devices.
    private static string Stem(string name)
    {
        var stem = string.Concat(
            name.TakeLast(LongestName).Select((c, i) => char.IsLetterOrDigit(c) || (i > 0 && (c is '-' or '.')) ? c : '_')
        );
        return
            stem.Split('.')[0].ToUpperInvariant()
                is ""
                    or "CON"
                    or "PRN"
                    or "AUX"
                    or "NUL"
                    or ['C', 'O', 'M', <= '9']
                    or ['L', 'P', 'T', <= '9']
            ? $"_{stem}"
            : stem;
    }

    private static double Volume(Mesh mesh)
    {
        var (at, sum) = (mesh.Coordinates, 0.0);
        for (var i = 0; i < mesh.Corners.Length; i += 3)
        {
            var (a, b, c) = (3 * mesh.Corners[i], 3 * mesh.Corners[i + 1], 3 * mesh.Corners[i + 2]);
            for (var k = 0; k < 3; k++)
            {
                sum +=
                    at[a + k]
                    * ((at[b + ((k + 1) % 3)] * at[c + ((k + 2) % 3)]) - (at[b + ((k + 2) % 3)] * at[c + ((k + 1) % 3)]));
            }
        }
        return sum / 6;
    }
}

/// <summary>One surface. Raised counts the vertices at which its radius was not positive.</summary>
internal sealed record Reconstruction(string Name, string File, ShapeSurface Surface, double Volume, int Triangles, int Raised);
