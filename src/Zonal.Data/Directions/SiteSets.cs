using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>Tables and points as sites in memory, for the local methods.</summary>
internal static class SiteSets
{
    private const double Largest = 1e100;

    /// <summary>Rows with an empty cell are left out, with a warning.</summary>
    public static Fin<SiteSet> Of(
        Table table,
        ImmutableArray<string> columns,
        string? value,
        string? weight,
        int most,
        string noun
    ) =>
        from fields in columns.Concat(new[] { value, weight }.OfType<string>()).Each(table.Find)
        let names = fields.Select(field => field.Name).ToImmutableArray()
        from batches in AtMost(
            table.ReadAs([.. names.Select(name => (name, ColumnType.Number))]),
            batch => batch.Count,
            most,
            noun
        )
        from _ in batches.Each(batch => Check(batch, names, weight is not null))
        let cells = Spans.Generate(names.Length, k => batches.SelectMany(batch => batch.Columns[k].As<double>()).ToArray())
        let plain = SiteSet.Of(
            new Domain.Flat(names[..columns.Length]),
            [.. cells[0].Select((x, i) => new Site(x + 0.0, columns.Length > 1 ? cells[1][i] + 0.0 : 0))]
        )
        let all = plain with
        {
            Values = value is null ? plain.Values : cells[columns.Length],
            Weights = weight is null ? plain.Weights : cells[^1],
            Rows = Rows(batches.Select(batch => batch.Origin)),
        }
        let whole = all.Where(i => cells.All(column => !double.IsNaN(column[i])))
        select whole.Count == all.Count
            ? whole
            : whole with
            {
                Warnings =
                [
                    $"{Wording.Counted(all.Count - whole.Count, "row")} of the {noun} left out for an empty cell in {Wording.Listed(names, "or")}",
                ],
            };

    public static Fin<SiteSet> Of(Points points, int most, string noun) =>
        from sphere in points.Manifold.RequireSphere("a local regression at points")
        from batches in AtMost(points.Batches, batch => batch.Count, most, noun)
        let all = batches.SelectMany(batch => Spans.Generate(batch.Count, row => Observation.Of(batch, row))).ToArray()
        select new SiteSet(
            new Domain.Sphere(points.Convention, points.IsAxial),
            Array.ConvertAll(all, point => Site.Of(point.Direction)),
            Array.ConvertAll(all, point => point.Weight),
            Array.ConvertAll(all, point => point.Value),
            Rows(batches.Select(batch => batch.Origin))
        );

    private static long[] Rows(IEnumerable<Origin> origins) =>
        [.. origins.SelectMany(origin => Spans.Generate(origin.Count, row => (long)origin.Row(row)))];

    private static Fin<ImmutableArray<T>> AtMost<T>(Flow<T> batches, Func<T, int> count, int most, string noun)
    {
        var seen = 0;
        return batches
            .Read()
            .Each(outcome =>
                outcome.Bind(batch =>
                    (seen += count(batch)) <= most
                        ? Outcomes.Ok(batch)
                        : Error.New($"the {noun} may have at most {Wording.Grouped(most)} rows; thin them with `filter`")
                )
            );
    }

    private static Fin<Unit> Check(Batch batch, ImmutableArray<string> names, bool endsWithWeight)
    {
        for (var k = 0; k < names.Length; k++)
        {
            var (isWeight, numbers) = (endsWithWeight && k == names.Length - 1, batch.Columns[k].As<double>());
            if (Array.FindIndex(numbers, number => Math.Abs(number) > Largest || (isWeight && number < 0)) is >= 0 and var row)
            {
                return Error.New(
                    $"{Coercion.Cell(batch.Origin, row, names[k])}: {Wording.Exact(numbers[row])} is not {(isWeight ? "a weight from 0 to 1e100" : "within ±1e100")}; correct it, or `filter` it out"
                );
            }
        }
        return Outcomes.Done;
    }
}
