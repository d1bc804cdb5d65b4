using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The classical summary of one factor of a manifold. A figure that the data do not define is NaN.</summary>
public sealed class FactorSummary
{
    private const double Negligible = 1e-14;
    private const double DegreesPerRadian = 180 / Math.PI;

    private FactorSummary(Factor factor, double[] mean, params (string Name, double Value)[] figures) =>
        (Factor, Mean, Statistics) = (
            factor,
            [.. mean],
            [.. figures.Select(figure => KeyValuePair.Create(figure.Name, figure.Value))]
        );

    /// <summary>The mean's coordinates: a unit vector or quaternion. Empty if the observations balance out.</summary>
    public ImmutableArray<double> Mean { get; }

    /// <summary>By their names in the summary table. A circle's angles are in its own unit, and others in degrees.</summary>
    public ImmutableArray<KeyValuePair<string, double>> Statistics { get; }

    /// <summary>For an ordinary sphere, in place of the figures.</summary>
    public Description? Sphere { get; private init; }

    internal Factor Factor { get; }

    internal double this[string name] => Statistics.First(figure => figure.Key == name).Value;

    /// <summary>The scatter is of all the points' coordinates.</summary>
    internal static Fin<FactorSummary> Of(Points points, int index, Scatter all, Census census, double count, BlockEffect? blocks)
    {
        var (factor, span) = (points.Manifold.Factors[index], points.Manifold.Span(index));
        var scatter = new Scatter(all.Weight, all.Means[span], all.Products.Slice(span, span));
        var own = new Points(
            points.Batches.Select(batch => batch.WithoutRemarks() with { Coordinates = batch.Coordinates[span], Values = null }),
            new Manifold(factor),
            points.HasWeights,
            hasValues: false
        );
        return factor switch
        {
            CircleFactor circle => OfCircle(circle, scatter, count).WithCone(own, blocks, scatter, circle.Period / Math.Tau),
            HypersphereFactor sphere => OfVectors(sphere, scatter).WithCone(own, blocks, scatter, DegreesPerRadian),
            RotationFactor rotations => OfRotations(
                rotations,
                own,
                [.. census.Sightings.Select(each => each with { Point = each.Point[span] })],
                scatter,
                blocks
            ),
            _ => Description
                .Of(own, count, blocks)
                .Map(sphere => new FactorSummary(factor, sphere.Mean is { } mean ? SphereFactor.Vector(mean) : [])
                {
                    Sphere = sphere,
                }),
        };
    }

    // The arc is Fisher's (1993, 4.21), which assumes no distribution but needs about 25 observations.
    private static FactorSummary OfCircle(CircleFactor circle, Scatter scatter, double count)
    {
        var (mean, length, shortfall) = Resultant(scatter);
        var (cos, sin, unit) = (scatter.Means[0] / length, scatter.Means[1] / length, circle.Period / Math.Tau);
        double[] tangent = [-sin, cos];
        var reach =
            Surface.NormalCriticalValue
            * Math.Sqrt(Math.Max(0, Spans.Dot(tangent, scatter.Products * tangent)) / scatter.Weight / count)
            / length;
        return new(
            circle,
            mean,
            ("mean", mean.Length == 0 ? double.NaN : circle.AngleOf(cos, sin)),
            ("mean_resultant_length", length),
            (
                "circular_sd",
                mean.Length == 0 ? double.NaN : unit * Math.Sqrt(shortfall < 1e-8 ? 2 * shortfall : -2 * Math.Log(length))
            ),
            ("kappa", count > 1 ? new PolarLaw(2).Likeliest(shortfall) : double.NaN),
            ("alpha95", mean.Length == 0 || count <= 1 ? double.NaN : unit * (reach < 1 ? Math.Asin(reach) : Math.PI))
        );
    }

    private static FactorSummary OfVectors(HypersphereFactor sphere, Scatter scatter)
    {
        var ((direction, length, shortfall), (axis, eigenvalues)) = (Resultant(scatter), Principal(scatter));
        var mean = sphere.IsAxial ? axis : direction;
        (string, double)[] spread = sphere.IsAxial
            ? [("watson_kappa", new PolarLaw(sphere.Width, IsAxial: true).Likeliest(eigenvalues[1..].Sum()))]
            : [("mean_resultant_length", length), ("kappa", new PolarLaw(sphere.Width).Likeliest(shortfall))];
        return new(sphere, mean, [.. Named(sphere.Labels, mean), .. spread, .. Numbered(eigenvalues)]);
    }

    private static Fin<FactorSummary> OfRotations(
        RotationFactor factor,
        Points points,
        Sighting[] some,
        Scatter scatter,
        BlockEffect? blocks
    )
    {
        var equivalents = new Equivalents(points.Manifold);
        var isPlain = equivalents.Count == 2;
        return from _ in equivalents.RequireFinite("`describe`")
               from gathered in isPlain ? scatter : RotationMean.Gathered(points, equivalents, some)
               let principal = Principal(gathered)
               let mean = principal.Axis.Length == 0 ? principal.Axis : equivalents.Nearest(principal.Axis, [1, 0, 0, 0])
               from angle in mean.Length == 0 ? double.NaN : RotationMean.Misorientation(points, equivalents, mean)
               let plain = new FactorSummary(
                   factor,
                   mean,
                   [
                       .. Named(["w", "x", "y", "z"], mean),
                       .. InNotation(factor.Notation, mean),
                    ("mean_misorientation", angle),
                    (
                        "kappa",
                        isPlain ? new PolarLaw(4, IsAxial: true).Likeliest(principal.Eigenvalues[1..].Sum()) / 4 : double.NaN
                    ),
                    .. Numbered(principal.Eigenvalues),
                   ]
               )
               // A rotation turns by twice the angle between quaternions.
               from summary in plain.WithCone(points, blocks, gathered, 2 * DegreesPerRadian)
               select summary;
    }

    // With blocks, `alpha95` comes from their sums.
    private Fin<FactorSummary> WithCone(Points own, BlockEffect? blocks, Scatter scatter, double unitsPerRadian)
    {
        if (blocks is null)
        {
            return this;
        }
        var cone =
            Mean.IsEmpty ? double.NaN
            : Equivalents.HasNoSign(Factor)
                ? BlockCone.OfAxis(own, blocks.Index, Matrix.Of(Factor.Width, Factor.Width, scatter.MeanProduct))
            : BlockCone.OfDirection(own, blocks.Index, scatter.Means);
        var others = Statistics.Where(figure => figure.Key != "alpha95").Select(figure => (figure.Key, figure.Value));
        return cone.Map(radians => new FactorSummary(Factor, [.. Mean], [.. others, ("alpha95", unitsPerRadian * radians)]));
    }

    /// <summary>Of the mean of x x': its eigenvalues, largest first, and the first eigenvector, which is empty if it is not unique.</summary>
    internal static (double[] Axis, double[] Eigenvalues) Principal(Scatter scatter)
    {
        var width = scatter.Means.Length;
        var eigen = SymmetricEigen.Of(Matrix.Of(width, width, scatter.MeanProduct));
        var (values, axis) = (
            Spans.Generate(width, i => eigen.Values[width - 1 - i] is > Negligible and var value ? value : 0),
            Spans.Generate(width, i => eigen.Vectors[width - 1, i])
        );
        Spans.Scale(axis, Math.Sign(axis.MaxBy(Math.Abs)));
        return (values[0] - values[1] > Negligible ? axis : [], values);
    }

    // The shortfall of the length from 1 comes by way of the variance, which keeps its digits in the tightest cluster.
    private static (double[] Mean, double Length, double Shortfall) Resultant(Scatter scatter)
    {
        var length = Math.Min(1, Math.Sqrt(Spans.SumOfSquares(scatter.Means)));
        return (
            length > Negligible ? Factor.Unit(scatter.Means) : [],
            length,
            scatter.Means.Select((_, i) => scatter.Covariance(i, i)).Sum() / (1 + length)
        );
    }

    private static IEnumerable<(string, double)> Named(ImmutableArray<string> labels, double[] mean) =>
        labels.Select((label, i) => ($"mean_{label}", mean.Length == 0 ? double.NaN : mean[i] + 0.0));

    // A label that would repeat a column of the summary is set apart from it.
    private static IEnumerable<(string, double)> InNotation(RotationNotation notation, double[] mean)
    {
        var quaternion = RotationNotation.Quaternion.Labels;
        string Free(string label) =>
            quaternion.Add("misorientation").Contains(label, StringComparer.OrdinalIgnoreCase) ? $"given_{label}" : label;
        return notation.Labels.SequenceEqual(quaternion, StringComparer.OrdinalIgnoreCase)
            ? []
            : Named([.. notation.Labels.Select(Free)], mean.Length == 0 ? mean : notation.Write(RotationFactor.Of(mean)));
    }

    private static IEnumerable<(string, double)> Numbered(double[] eigenvalues) =>
        eigenvalues.Select((value, i) => ($"eigenvalue_{i + 1}", value));
}
