using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>An estimated density (1 = uniform) or regression function, with its uncertainty.</summary>
public sealed record Fit
{
    internal Fit(string method, Sample sample, Census census, Surface surface) =>
        (Method, Convention, IsAxial, IsDensity, Census, Surface) = (
            method,
            sample.Convention,
            sample.IsAxial,
            !sample.HasValues,
            census,
            surface
        );

    /// <summary>The stage that makes such a fit: bayes or spline.</summary>
    public string Method { get; }

    public bool IsDensity { get; }

    public bool IsAxial { get; }

    public Convention Convention { get; }

    public Census Census { get; }

    /// <summary>The estimate as a series.</summary>
    public HarmonicSeries Coefficients => Surface.Mean;

    /// <summary>The answer to "is it symmetric?", if a symmetry was weighed.</summary>
    public Verdict? Verdict { get; internal init; }

    /// <summary>The models that the estimate averages.</summary>
    public ImmutableArray<ModelEvidence> Evidence { get; internal init; } = [];

    /// <summary>Further figures of the method, by their names in the summary table.</summary>
    public ImmutableArray<KeyValuePair<string, double>> Diagnostics { get; internal init; } = [];

    public ImmutableArray<string> Warnings { get; internal init; } = [];

    internal Surface Surface { get; }

    internal ImmutableArray<TruncationLevel> Truncations { get; init; } = [];

    public Band At(Direction point) => At([point])[0];

    public ImmutableArray<Band> At(IEnumerable<Direction> points) =>
        [.. Workers.Map(points.Chunk(1024).ToArray(), chunk => Surface.At(PointBatch.Columns(chunk))).SelectMany(bands => bands)];

    /// <summary>The fit at every multiple of a step in degrees, ring by ring from the north pole.</summary>
    internal (Direction Point, double Lon, double Lat, Band Band)[] OnGrid(int step)
    {
        int rings = (180 / step) + 1,
            sectors = 360 / step;
        var bands = Surface.On(new RingGrid(Spans.Generate(rings, ring => double.CosPi(ring * step / 180.0)), [], sectors));
        return Spans.Generate(
            bands.Length,
            i =>
            {
                double lon = i % sectors * step,
                    lat = 90 - (i / sectors * step);
                return (Direction.FromLonLat(lon, lat), lon, lat, bands[i]);
            }
        );
    }
}

/// <summary>How probable a symmetry is, given the data.</summary>
/// <param name="Symmetry">The symmetry, with its axis.</param>
/// <param name="Prior">Its probability before the data.</param>
/// <param name="Probability">Its probability after the data.</param>
/// <param name="LogBayesFactor">The natural log of its evidence over that of the general model.</param>
public sealed record Verdict(Symmetry Symmetry, double Prior, double Probability, double LogBayesFactor);

/// <summary>One of the models that a Bayes estimate averages.</summary>
/// <param name="Hypothesis">A symmetry's name, or "general".</param>
/// <param name="Truncation">The degree at which the model's prior begins to fall.</param>
/// <param name="LogEvidence">The log marginal likelihood, less the largest among the models.</param>
/// <param name="Probability">The model's posterior probability.</param>
public sealed record ModelEvidence(string Hypothesis, double Truncation, double LogEvidence, double Probability)
{
    internal const string General = "general";
}

/// <summary>Angers and Kim's (4.18) and (4.19) for one truncation level, each against the highest level.</summary>
internal sealed record TruncationLevel(
    int Truncation,
    double LogBayesFactor,
    double Probability,
    double Schwarz,
    double SchwarzSymmetric
);
