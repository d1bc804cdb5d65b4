using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal.Data;

/// <summary>Shape as a linear function of a label and covariates. Its rows are units: shapes, or the means of repeated scans.</summary>
/// <param name="Label">With only the classes that are present.</param>
/// <param name="Units">The shapes of each unit.</param>
/// <param name="Values">Each unit's label.</param>
/// <param name="Rows">Each unit's features.</param>
/// <param name="Design">Its strata are the blocks if the label is compared within them.</param>
/// <param name="IsWithinBlocks">Whether it is.</param>
internal sealed record ShapeModel(
    ShapeVariable Label,
    int[][] Units,
    double[] Values,
    Matrix Rows,
    LinearDesign Design,
    bool IsWithinBlocks
)
{
    // The time of a test grows in proportion to the terms.
    private const int MaxTerms = 100;

    public Matrix Residuals { get; } = Design.Residuals(Rows);

    public double[] Mean { get; } = FeatureRows.Mean(Rows);

    public int[] Shapes => [.. Units.SelectMany(unit => unit).Order()];

    /// <summary>The rows have the label and every covariate.</summary>
    public static Fin<ShapeModel> Of(
        Matrix features,
        int[] rows,
        ShapeVariable variable,
        ShapeVariable[] covariates,
        Blocks blocks
    )
    {
        var isWithin = VariesWithin(variable, rows, blocks);
        int[][] units = [.. UnitsOf(variable, rows, blocks, isWithin)];
        int[] used = [.. units.SelectMany(unit => unit)];
        var (label, others) = (variable.Among(used), Array.ConvertAll(covariates, each => each.Among(used)));
        var (name, terms) = (Wording.Quoted(label.Name), others.Append(label).Sum(each => each.TermCount));
        var unitName = blocks.Name is null ? "shape" : "block";
        string[] alone = [.. (label.Classes ?? []).Where((_, k) => units.Count(unit => label.Values[unit[0]] == k) < 2)];

        double[] Averaged(Func<int, double> value) => Array.ConvertAll(units, unit => unit.Average(value));
        double[][] Terms(ShapeVariable each) =>
            Spans.Generate(each.TermCount, k => Averaged(row => each.Terms(each.Values[row])[k]));
        Fin<ShapeModel> Fitted() =>
            LinearDesign.Of(
                Terms(label),
                [.. others.SelectMany(Terms)],
                Array.ConvertAll(units, unit => isWithin ? blocks.Members[unit[0]] : 0)
            ) switch
            {
                null => Error.New(
                    $"the effect of {name} cannot be told from that of the {(others.Length > 0 ? "covariates; leave out the one that it follows" : "blocks; compare fewer of its groups, or leave out `block=`")}"
                ),
                { Freedom: < 1 } => Error.New(
                    $"{Wording.Counted(units.Length, unitName)} are too few to test {name} with {Wording.Counted(terms, "term")} in the model"
                ),
                var design => new ShapeModel(
                    label,
                    units,
                    Averaged(row => label.Values[row]),
                    Means(features, units),
                    design,
                    isWithin
                ),
            };
        return from _ in Outcomes.Require(
                used.Select(row => label.Values[row]).Distinct().Count() >= 2,
                $"{name} needs at least 2 different values among the shapes"
            )
               from __ in Outcomes.Require(
                   terms <= MaxTerms,
                   $"the label and the covariates make {Wording.Grouped(terms)} terms, one for each number or further class, and the limit is {MaxTerms}; a column of specimens goes in `block=`"
               )
               from ___ in Outcomes.Require(
                   alone.Length == 0,
                   () =>
                       $"a group needs at least 2 {unitName}s, and {name} has only one of {Wording.Listed(alone, most: 5)}; leave such groups out with `filter`"
               )
               from model in Fitted()
               select model;
    }

    /// <summary>The mean features at each of some values of the label, with the covariates at their means.</summary>
    public double[][] MeansAt(IEnumerable<double> values)
    {
        var effects = Design.Effects(Residuals).Transposed;
        var centre = FeatureRows.Mean(Matrix.OfRows(Array.ConvertAll(Values, Label.Terms), Design.Tested));
        return [.. values.Select(value => Spans.Added(Mean, effects * Spans.Subtracted(Label.Terms(value), centre)))];
    }

    // A number that was measured on each scan varies a little within a specimen, yet belongs to the specimen.
    private static bool VariesWithin(ShapeVariable label, int[] rows, Blocks blocks)
    {
        static double Spread(IEnumerable<double> values)
        {
            var mean = values.Average();
            return values.Sum(value => (value - mean) * (value - mean));
        }
        var byBlock = rows.GroupBy(row => blocks.Members[row], row => label.Values[row]).ToArray();
        return byBlock.Any(block => block.Distinct().Count() > 1)
            && (label.Classes is not null || byBlock.Sum(Spread) > Spread(rows.Select(row => label.Values[row])) / 2);
    }

    // Within blocks, one that has a single value of the label says nothing about it.
    private static IEnumerable<int[]> UnitsOf(ShapeVariable label, int[] rows, Blocks blocks, bool isWithin) =>
        from block in rows.GroupBy(row => blocks.Members[row])
        let cells = block.GroupBy(row => isWithin ? label.Values[row] : 0).ToArray()
        where !isWithin || cells.Length > 1
        from cell in cells
        select cell.ToArray();

    private static Matrix Means(Matrix features, int[][] units) =>
        Matrix.OfRows(Array.ConvertAll(units, unit => FeatureRows.Mean(FeatureRows.Take(features, unit))), features.Columns);
}
