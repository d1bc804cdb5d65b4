using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>Points on any manifold as columns, in the user's own names and units.</summary>
internal static class PlaceColumns
{
    // The names that results give their own columns.
    private static readonly ImmutableArray<string> Reserved = ["row", "weight", "value", "estimate", "lower", "upper"];

    /// <summary>The points are one array for each coordinate.</summary>
    public static IEnumerable<Column> Of(Manifold manifold, double[][] points, string prefix = "") =>
        Distinct(manifold.Factors.Select((factor, i) => Of(factor, points[manifold.Span(i)])))
            .Select(column => new Column(prefix + column.Name, column.Values));

    /// <summary>A lattice's own angles, so that the rows form a box even where several name one point.</summary>
    /// <param name="manifold">Where it lies.</param>
    /// <param name="lattice">In the manifold's own angles.</param>
    /// <param name="taken">Names that the table's other columns have, besides the usual ones.</param>
    public static IEnumerable<Column> Of(Manifold manifold, CellLattice lattice, params string[] taken)
    {
        var (angles, nodes) = (Spans.Generate(lattice.Axes.Length, lattice.Angles), new Lazy<double[][]>(lattice.Nodes));
        IEnumerable<Column> Own(Factor factor, int i)
        {
            var first = manifold.Factors.Take(i).Sum(before => before.Dimension);
            return Of(factor, angles[first..(first + factor.Dimension)], () => nodes.Value[manifold.Span(i)]);
        }
        return Distinct(manifold.Factors.Select(Own), ["share", .. taken]);
    }

    private static IEnumerable<Column> Of(Factor factor, double[][] own) =>
        factor switch
        {
            CircleFactor circle =>
            [
                Column.Of(circle.Label, own[0].Zip(own[1], (cos, sin) => Tidy(circle.AngleOf(cos, sin), circle.Period))),
            ],
            SphereFactor sphere => SampleTables.Places(
                sphere.Convention.Writing(sphere.IsAxial),
                Spans.Generate(own[0].Length, row => new Direction(own[0][row], own[1][row], own[2][row]))
            ),
            RotationFactor { Notation: var notation } => Turns(
                notation,
                Spans.Generate(own[0].Length, row => notation.Write(RotationFactor.Of(PointBatch.Point(own, row)))),
                own
            ),
            _ => Labelled(((HypersphereFactor)factor).Labels, own),
        };

    private static IEnumerable<Column> Labelled(ImmutableArray<string> labels, double[][] columns) =>
        labels.Select((label, i) => Column.Of(label, columns[i]));

    private static IEnumerable<Column> Turns(RotationNotation notation, double[][] written, double[][] quaternions) =>
        Labelled(notation.Labels, PointBatch.Columns(written, notation.Labels.Length))
            .Concat(notation.Labels.Length == 4 ? [] : Labelled(RotationNotation.Quaternion.Labels, quaternions));

    // Without the last digits, which are the arctangent's rounding, month 3 comes back as 3.
    private static double Tidy(double angle, double period) =>
        13 - (int)Math.Ceiling(Math.Log10(period)) is >= 0 and <= 15 and var digits ? Math.Round(angle, digits) % period : angle;

    private static IEnumerable<Column> Of(Factor factor, double[][] degrees, Func<double[][]> points)
    {
        if (factor is CircleFactor circle)
        {
            return [Column.Of(circle.Label, Array.ConvertAll(degrees[0], angle => angle * circle.Period / 360))];
        }
        if (factor is SphereFactor sphere)
        {
            return
            [
                Column.Of("lon", degrees[1]),
                Column.Of("lat", Array.ConvertAll(degrees[0], colatitude => Math.Round(90 - colatitude, 11) + 0.0)),
                .. Of(sphere, points()).Skip(2),
            ];
        }
        var notation = ((RotationFactor)factor).Notation is { Euler: not null } own
            ? own
            : new(["alpha", "beta", "gamma"], EulerConvention.Zyz);
        var (least, scale) = (notation.Euler!.Value.LeastMiddle(), notation.Period / 360);
        double[] Triple(int cell) => [degrees[0][cell] * scale, (least + degrees[1][cell]) * scale, degrees[2][cell] * scale];
        return Turns(notation, Spans.Generate(degrees[0].Length, Triple), points());
    }

    // A name that is taken gets its factor's number.
    private static List<Column> Distinct(IEnumerable<IEnumerable<Column>> byFactor, params string[] alsoReserved)
    {
        var (taken, columns) = (Reserved.Concat(alsoReserved).ToHashSet(StringComparer.OrdinalIgnoreCase), new List<Column>());
        foreach (var (factor, own) in byFactor.Index())
        {
            foreach (var column in own)
            {
                var name = column.Name;
                while (!taken.Add(name))
                {
                    name += $"_{factor + 1}";
                }
                columns.Add(new(name, column.Values));
            }
        }
        return columns;
    }
}
