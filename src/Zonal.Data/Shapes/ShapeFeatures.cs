using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal.Data;

/// <summary>The numbers by which shapes are compared.</summary>
public enum FeatureKind
{
    /// <summary>The amplitude of each degree, which rotation does not change.</summary>
    Spectrum,

    /// <summary>Every coefficient of the radius, or of x, y and z. They are comparable only between aligned shapes.</summary>
    Coefficients,
}

/// <summary>What shapes are compared from: their descriptors, or the principal components of those.</summary>
public interface IComparedShapes;

public sealed record FeatureOptions
{
    /// <summary>By default the spectrum; for principal components of aligned shapes, the coefficients.</summary>
    public FeatureKind? Features { get; init; }

    /// <summary>Whether size counts. By default it is divided out.</summary>
    public bool Size { get; init; }
}

/// <summary>An archive as a matrix, with a row for each shape.</summary>
internal sealed record ShapeFeatures(Descriptors Source, FeatureKind Kind, bool HasSize, Matrix Rows, ShapeLabels Labels)
{
    public static readonly string[] AxisNames = ["x", "y", "z"];

    public string[] Names { get; } = [.. Source.Items.Select(item => item.Name)];

    /// <summary>Set when the rows are scores on these axes.</summary>
    public PrincipalAxes? Axes { get; init; }

    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>Completes "compared by".</summary>
    public string Description =>
        (Axes is null ? "" : $"{Wording.Counted(Axes.Count, "principal component")} of ")
        + $"their {(Kind == FeatureKind.Spectrum ? "amplitudes" : "coefficients")} to degree {Degree}, "
        + (HasSize ? "size included" : "with size divided out");

    public int Degree => Source.Items[0].Amplitudes[0].Length - 1;

    public ShapeMethod Method => Source.Items[0].Method;

    /// <summary>What a row of features, before any projection, describes about the origin. Null for amplitudes.</summary>
    public ShapeSurface? SurfaceOf(double[] row) =>
        Kind == FeatureKind.Coefficients ? ShapeSurface.OfRow(row, Method == ShapeMethod.Surface ? 3 : 1) : null;

    /// <summary>The same for a row like those of <see cref="Rows"/>, which may be scores.</summary>
    public ShapeSurface? SurfaceAt(double[] row) =>
        SurfaceOf(Axes is null ? row : Spans.Added(Axes.Mean, Axes.Loadings.Transposed * row));

    /// <summary>Unless the options say otherwise, the coefficients where they can be compared.</summary>
    public static Fin<ShapeFeatures> Fullest(Descriptors source, FeatureOptions options) =>
        Of(
            source,
            options.Features is null && source.Source.IsPosed && source.Items.All(item => item.Method != ShapeMethod.Shells)
                ? options with
                {
                    Features = FeatureKind.Coefficients,
                }
                : options
        );

    public static Fin<ShapeFeatures> Of(Descriptors source, FeatureOptions options)
    {
        var (items, kind) = (source.Items, options.Features ?? FeatureKind.Spectrum);
        return from _ in Outcomes.Require(!items.IsEmpty, "there are no shapes to compare")
               from __ in items.Each(item => Alike(items[0], item))
               from ___ in Outcomes.Require(
                   kind == FeatureKind.Spectrum || items[0].Method != ShapeMethod.Shells,
                   "shells have no coefficients; use `features=spectrum`"
               )
               from rows in items.Each(item => Row(item, kind, options.Size))
               from labels in ShapeLabels.Of(source)
               select new ShapeFeatures(source, kind, options.Size, Matrix.OfRows(rows, rows[0].Length), labels)
               {
                   Warnings =
                       kind == FeatureKind.Coefficients && !source.Source.IsPosed
                           ?
                           [
                               "the shapes are not aligned, so their coefficients differ by pose as well as by shape; add `align`, or use `features=spectrum`",
                           ]
                           : [],
               };
    }

    /// <summary>Another archive in the same terms as this one.</summary>
    public Fin<ShapeFeatures> Matching(Descriptors other) =>
        from features in Of(other, new() { Features = Kind, Size = HasSize })
        from _ in Alike(Source.Items[0], other.Items[0])
        select Axes is null ? features : features.On(Axes) with { Warnings = features.Warnings };

    public ShapeFeatures On(PrincipalAxes axes) => this with { Rows = axes.Scores(Rows), Axes = axes, Warnings = [] };

    public double[] Feature(int column) => Spans.Generate(Rows.Rows, i => Rows[i, column]);

    /// <summary>What a feature is, before any projection. Shells are numbered from 0.</summary>
    public (string? Axis, long? Shell, int Degree, long? Order) Meaning(int feature)
    {
        var (axis, index) = Math.DivRem(feature, HarmonicIndex.Count(Degree));
        return Kind == FeatureKind.Coefficients
            ? (
                Method == ShapeMethod.Surface ? AxisNames[axis] : null,
                null,
                HarmonicIndex.Degree(index),
                HarmonicIndex.Order(index)
            )
            : (null, Method == ShapeMethod.Shells ? feature / (Degree + 1) : null, feature % (Degree + 1), null);
    }

    private static Fin<Unit> Alike(Descriptor a, Descriptor b)
    {
        static (ShapeMethod Method, int Rows, int Degree) Layout(Descriptor item) =>
            (item.Method, item.Amplitudes.Length, item.Amplitudes[0].Length - 1);
        static string Content(Descriptor item) =>
            item.Method switch
            {
                ShapeMethod.Radial => "a radius",
                ShapeMethod.Surface => "three series",
                _ => Wording.Counted(item.Amplitudes.Length, "shell"),
            };
        static string Told(Descriptor item) => $"{Wording.Quoted(item.Name)} has {Content(item)} to degree {Layout(item).Degree}";
        return Outcomes.Require(
            Layout(a) == Layout(b),
            () => $"{Told(a)}, but {Told(b)}; give `harmonics` the same arguments for both"
        );
    }

    // A surface's series have the unit of length. Shells have no unit.
    private static Fin<double[]> Row(Descriptor item, FeatureKind kind, bool hasSize)
    {
        double[] row = kind == FeatureKind.Coefficients ? item.Surface!.Row() : [.. item.Amplitudes.SelectMany(shell => shell)];
        Spans.Scale(
            row,
            (item.Surface, hasSize) switch
            {
                (not null, false) => 1 / item.Size,
                (null, true) => Math.Cbrt(item.Facts[0].Value * 3 / (4 * Math.PI)),
                _ => 1,
            }
        );
        return row.All(double.IsFinite)
            ? row
            : Error.New($"{Wording.Quoted(item.Name)} has no measurable size, so it cannot be compared");
    }
}
