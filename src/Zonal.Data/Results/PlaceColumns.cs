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

    /// <summary>Every combination of the factors' angles, the last changing fastest. Null above three dimensions, and for a higher sphere.</summary>
    public static (double[][] Points, IEnumerable<Column> Columns)? Lattice(Manifold manifold)
    {
        if (manifold.Dimension > 3 || manifold.Factors.Any(factor => factor is HypersphereFactor))
        {
            return null;
        }
        var step = manifold.Dimension switch
        {
            1 => 1,
            2 => 5,
            _ => 15,
        };
        var lattices = manifold.Factors.Select(factor => Lattice(factor, step)).ToArray();
        int Nodes(int from) => lattices.Skip(from).Aggregate(1, (count, lattice) => count * lattice.Points.Length);
        var picks = Spans.Generate(
            lattices.Length,
            i => Nodes(i + 1) is var run ? Spans.Generate(Nodes(0), node => node / run % lattices[i].Points.Length) : []
        );
        return (
            [
                .. lattices.SelectMany(
                    (lattice, i) =>
                        PointBatch.Columns(Array.ConvertAll(picks[i], node => lattice.Points[node]), manifold.Factors[i].Width)
                ),
            ],
            Distinct(
                lattices.Select(
                    (lattice, i) => lattice.Columns.Select(column => new Column(column.Name, column.Values.Take(picks[i])))
                )
            )
        );
    }

    private static IEnumerable<Column> Of(Factor factor, double[][] own) =>
        factor switch
        {
            CircleFactor circle =>
            [
                Column.Of(circle.Label, own[0].Zip(own[1], (cos, sin) => Tidy(circle.AngleOf(cos, sin), circle.Period))),
            ],
            SphereFactor sphere => SampleTables.Places(
                sphere.Convention,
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

    // The lattice's own angles, so that the rows form a box even where several name one point.
    private static (double[][] Points, IEnumerable<Column> Columns) Lattice(Factor factor, int step)
    {
        var around = 360 / step;
        if (factor is CircleFactor circle)
        {
            var angles = Spans.Generate(around, i => i * circle.Period / around);
            return (Array.ConvertAll(angles, circle.At), [Column.Of(circle.Label, angles)]);
        }
        if (factor is SphereFactor sphere)
        {
            var nodes = Fit.Lattice(step).Nodes;
            return (Array.ConvertAll(nodes, node => SphereFactor.Vector(node.Point)), FitTables.Places(sphere.Convention, nodes));
        }
        var notation = ((RotationFactor)factor).Notation is { Euler: not null } own
            ? own
            : new(["alpha", "beta", "gamma"], EulerConvention.Zyz);
        var (least, scale) = (notation.Euler!.Value.LeastMiddle(), notation.Period / 360);
        double[][] triples =
        [
            .. from first in Enumerable.Range(0, around)
            from middle in Enumerable.Range(0, (around / 2) + 1)
            from last in Enumerable.Range(0, around)
            select new[] { first * step * scale, (least + (middle * step)) * scale, last * step * scale },
        ];
        var turns = Array.ConvertAll(triples, angles => RotationFactor.Vector(notation.Read(angles)));
        return (turns, Turns(notation, triples, PointBatch.Columns(turns, factor.Width)));
    }

    // A name that is taken gets its factor's number.
    private static List<Column> Distinct(IEnumerable<IEnumerable<Column>> byFactor)
    {
        var (taken, columns) = (Reserved.ToHashSet(StringComparer.OrdinalIgnoreCase), new List<Column>());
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
