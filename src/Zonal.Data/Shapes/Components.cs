using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>The principal components of an archive's shapes.</summary>
public sealed record Components : IComparedShapes
{
    private Components(ShapeFeatures features, PrincipalAxes axes, Categories? label) =>
        (Scores, Axes, Label, Warnings) = (features.On(axes), axes, label, features.Warnings);

    internal ShapeFeatures Scores { get; }

    internal PrincipalAxes Axes { get; }

    /// <summary>What the user chose to colour the scores by.</summary>
    internal Categories? Label { get; }

    internal ImmutableArray<string> Warnings { get; }

    /// <summary>Null for components of amplitudes, which cannot be turned back into a surface.</summary>
    internal ShapeSurface? Mean => Along(0, 0);

    /// <summary>The surface some standard deviations from the mean along a component, numbered from 0; null as for the mean.</summary>
    internal ShapeSurface? Along(int component, double deviations)
    {
        var mode = Axes.Mode(component);
        return Scores.SurfaceOf(Spans.Generate(mode.Length, j => Axes.Mean[j] + (deviations * mode[j])));
    }

    internal static Fin<Components> Of(Descriptors source, FeatureOptions options, int? count = null, string? label = null) =>
        from features in ShapeFeatures.Fullest(source, options)
        from named in (label is null ? [] : new[] { label }).Each(features.Labels.Find)
        from axes in PrincipalAxes.Of(features.Rows, count)
        select new Components(features, axes, named.FirstOrDefault());
}
