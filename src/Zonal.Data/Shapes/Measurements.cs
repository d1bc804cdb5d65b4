using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>Simulated scans of an archive's shapes at a design's points, and the errors of the series fitted to them.</summary>
public sealed class Measurements
{
    private const long MostRadii = 20_000_000;

    private Measurements(Scanner scanner, ImmutableArray<Scan> scans, ImmutableArray<Rejection> rejected) =>
        (Scanner, Scans, Rejected) = (scanner, scans, rejected);

    internal Scanner Scanner { get; }

    internal ImmutableArray<Scan> Scans { get; }

    internal ImmutableArray<Rejection> Rejected { get; }

    internal IEnumerable<string> Warnings =>
        Scans
            .Where(scan => scan.Truth.Facts.Any(fact => fact is { Name: "star_shaped", Value: 0 }))
            .Select(scan => scan.Name)
            .ToArray()
            is [_, ..] names
            ?
            [
                $"{Wording.Counted(names.Length, "shape")} ({Wording.Listed(names, most: 3)}): not star-shaped, so the rays measure the outermost surface",
            ]
            : [];

    internal static Fin<Measurements> Of(Shapes shapes, Scanner scanner)
    {
        if ((long)shapes.Items.Length * scanner.Rays.Length * scanner.Repeats is > MostRadii and var count)
        {
            return Error.New(
                $"that is {Wording.Grouped(count)} radii, and the limit is {Wording.Grouped(MostRadii)}; use fewer `repeats`, points or shapes"
            );
        }
        var outcomes = Workers.Map(
            shapes.Items,
            item => (item.Path, Scan: item.Load().Bind(shape => scanner.Measure(item.Name, shape)))
        );
        return new Measurements(
            scanner,
            [.. outcomes.Where(each => each.Scan.IsSucc).Select(each => each.Scan.ThrowIfFail())],
            [.. outcomes.Where(each => each.Scan.IsFail).Select(each => new Rejection(each.Path, ((Error)each.Scan).Message))]
        );
    }

    /// <summary>The root mean square error over the repeats.</summary>
    internal static double ErrorOf(Scan scan) => Math.Sqrt(scan.Repeats.Average(repeat => repeat.Sum()));

    internal Table Summary()
    {
        var noise = Scanner.NoiseErrors.Sum();
        return Table.Of(
            Column.Of("shape", Scans.Select(scan => scan.Name)),
            Column.Of("points", Scans.Select(_ => Scanner.Rays.Length)),
            Column.Of("mean_radius", Scans.Select(scan => scan.MeanRadius)),
            Column.Of("error", Scans.Select(ErrorOf)),
            Column.Of("standard_error", Scans.Select(StandardError)),
            Column.Of("expected_error", Scans.Select(scan => Math.Sqrt(scan.Aliasing.Sum() + noise))),
            Column.Of("aliasing_error", Scans.Select(scan => Math.Sqrt(scan.Aliasing.Sum()))),
            Column.Of("noise_error", Scans.Select(_ => Math.Sqrt(noise))),
            Column.Of("truncation_error", Scans.Select(scan => scan.Truth.Errors[^1]))
        );
    }

    internal Table ByDegree()
    {
        var (rows, noise) = (
            Scans
                .SelectMany(scan => Enumerable.Range(0, Scanner.Degree + 1), (scan, degree) => (Scan: scan, Degree: degree))
                .ToArray(),
            Scanner.NoiseErrors
        );
        return Table.Of(
            Column.Of("shape", rows.Select(row => row.Scan.Name)),
            Column.Of("degree", rows.Select(row => row.Degree)),
            Column.Of("error", rows.Select(row => Math.Sqrt(row.Scan.Repeats.Average(repeat => repeat[row.Degree])))),
            Column.Of("aliasing_error", rows.Select(row => Math.Sqrt(row.Scan.Aliasing[row.Degree]))),
            Column.Of("noise_error", rows.Select(row => Math.Sqrt(noise[row.Degree])))
        );
    }

    /// <summary>Streamed, a scan at a time: the noise is drawn again as the rows are read.</summary>
    internal Table Radii()
    {
        var rays = Scanner.Rays;
        Column[] places =
        [
            .. SampleTables.Places(Convention.LonLat, [.. rays.Select(ray => ray.Direction)]),
            Column.Of("weight", rays.Select(ray => ray.Weight)),
        ];
        Column[] Columns(string name, int repeat, double[] radii) =>
            [
                Column.Of("shape", radii.Select(_ => name)),
                Column.Of("repeat", radii.Select(_ => repeat + 1)),
                .. places,
                Column.Of("radius", radii),
            ];
        return Table.Computed(
            [.. Columns("", 0, []).Select(column => new Field(column.Name, column.Values.Type!.Value))],
            Flow.Of(
                Enumerable
                    .Range(0, Scans.Length * Scanner.Repeats)
                    .Select(k =>
                    {
                        var (scan, repeat) = (Scans[k / Scanner.Repeats], k % Scanner.Repeats);
                        return new Batch(
                            Origin.InMemory((k * rays.Length)..((k + 1) * rays.Length)),
                            [.. Columns(scan.Name, repeat, Scanner.Noisy(scan, repeat)).Select(column => column.Values)]
                        );
                    })
            )
        );
    }

    // By the delta method from the squared errors; missing for one repeat.
    private static double StandardError(Scan scan)
    {
        var (error, count) = (ErrorOf(scan), scan.Repeats.Length);
        return Math.Sqrt(scan.Repeats.Sum(repeat => Math.Pow(repeat.Sum() - (error * error), 2)) / (count - 1.0) / count)
            / (count > 1 ? 2 * error : double.NaN);
    }
}
