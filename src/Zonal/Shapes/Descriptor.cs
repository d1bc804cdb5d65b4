using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>A shape as harmonics. It is small, so an archive's descriptors are all held in memory.</summary>
/// <param name="Name">The shape's name.</param>
/// <param name="Facts">Its row of the shapes table, beginning with volume and area.</param>
/// <param name="Radius">The radius about the centre; null for the other methods.</param>
/// <param name="Amplitudes">
/// The root sum of squares of each degree from 0, which rotation does not change: one row for a surface, or one for each shell.
/// </param>
internal sealed record Descriptor(string Name, ImmutableArray<ShapeFact> Facts, HarmonicSeries? Radius, double[][] Amplitudes)
{
    /// <summary>Where the radius is measured from, in the shape's coordinates.</summary>
    public (double X, double Y, double Z) Centre { get; init; }

    /// <summary>For the surface method: x, y and z, measured from the centre.</summary>
    public HarmonicSeries[]? Coordinates { get; init; }

    public ShapeMethod Method =>
        Radius is not null ? ShapeMethod.Radial
        : Coordinates is not null ? ShapeMethod.Surface
        : ShapeMethod.Shells;

    /// <summary>Null for shells, which cannot be turned back into a surface.</summary>
    public ShapeSurface? Surface =>
        Radius is not null ? new([Radius], Centre)
        : Coordinates is not null ? new(Coordinates, Centre)
        : null;

    /// <summary>
    /// What a surface's series are divided by to remove size: the mean of a radius, or for three series the root mean square
    /// distance of their points from the centre.
    /// </summary>
    public double Size => Coordinates is null ? Amplitudes[0][0] : Math.Sqrt(Spans.SumOfSquares(Amplitudes[0]));

    /// <summary>For a surface: the root mean square error of the series cut off at each degree, over <see cref="Size"/>.</summary>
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

    /// <summary>The square is the mean squared distance from the centre of the points that the series were fitted to.</summary>
    public static Descriptor OfCoordinates(string name, Shape shape, double[][] series, double square)
    {
        var byAxis = Array.ConvertAll(series, AmplitudesOf);
        var amplitudes = Spans.Generate(byAxis[0].Length, degree => Math.Sqrt(byAxis.Sum(axis => axis[degree] * axis[degree])));
        var size = Math.Sqrt(Spans.SumOfSquares(amplitudes));
        var errors = ErrorsOf(amplitudes, square, size);
        return Of(name, shape, null, [amplitudes]).Noting([new("rms_radius", size), new("error", errors[^1])], null) with
        {
            Coordinates = Array.ConvertAll(series, axis => new HarmonicSeries(axis)),
            Errors = errors,
        };
    }

    /// <summary>The harmonics are orthonormal on the rays, so each degree takes its own energy off the mean square.</summary>
    public static double[] ErrorsOf(double[] amplitudes, double square, double size) =>
        Spans.Generate(
            amplitudes.Length,
            degree => Math.Sqrt(Math.Max(0, square - Spans.SumOfSquares(amplitudes.AsSpan(0, degree + 1)))) / size
        );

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
