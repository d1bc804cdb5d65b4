using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>A shape as harmonics. It is small, so an archive's descriptors are all held in memory.</summary>
/// <param name="Name">The shape's name.</param>
/// <param name="Facts">Its row of the shapes table, beginning with volume and area.</param>
/// <param name="Radius">The radius about the centre; null for shells, which cannot be turned back into a surface.</param>
/// <param name="Amplitudes">
/// The root sum of squares of each degree from 0, which rotation does not change: one row for the radius, or one for each shell.
/// </param>
internal sealed record Descriptor(string Name, ImmutableArray<ShapeFact> Facts, HarmonicSeries? Radius, double[][] Amplitudes)
{
    /// <summary>Where the radius is measured from, in the shape's coordinates.</summary>
    public (double X, double Y, double Z) Centre { get; init; }

    /// <summary>For a radius: the root mean square error of the series cut off at each degree, over the mean radius.</summary>
    public double[] Errors { get; init; } = [];

    public ImmutableArray<string> Warnings { get; init; } = [];

    public static Descriptor Of(string name, Shape shape, HarmonicSeries? radius, double[][] amplitudes) =>
        new(name, [new("volume", shape.Volume), new("area", shape.Area), .. shape.Facts], radius, amplitudes)
        {
            Centre = shape.Centre,
            Warnings = shape.Warnings,
        };

    public static Descriptor OfRadius(string name, Shape shape, double[] series, double[] errors) =>
        Of(name, shape, new(series), [AmplitudesOf(series)])
            .Noting([new("mean_radius", series[0]), new("error", errors[^1])], null) with
        {
            Errors = errors,
        };

    public static double[] AmplitudesOf(double[] series) =>
        Spans.Generate(
            HarmonicIndex.Degree(series.Length - 1) + 1,
            degree => Math.Sqrt(Spans.SumOfSquares(series.AsSpan(HarmonicIndex.Span(degree))))
        );

    public Descriptor Noting(ShapeFact[] facts, string? warning) =>
        this with
        {
            Facts = [.. Facts.UnionBy(facts, fact => fact.Name)],
            Warnings = warning is null ? Warnings : Warnings.Add(warning),
        };
}
