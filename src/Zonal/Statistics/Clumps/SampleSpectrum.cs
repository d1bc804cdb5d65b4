using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>The sample's means of the eigenfunctions of one degree.</summary>
/// <param name="Degree">From 1.</param>
/// <param name="Eigenvalue">Of the Laplacian.</param>
/// <param name="Count">The number of functions.</param>
/// <param name="Energy">Their mean square, times the effective count. Whatever the density, independent points add 1 to it.</param>
internal sealed record DegreeEnergy(int Degree, double Eigenvalue, int Count, double Energy);

/// <summary>The means of many eigenfunctions over all the rows, in units of their noise for independent points.</summary>
internal sealed class SampleSpectrum
{
    /// <summary>On the sphere. Higher degrees would add little, as clumps of 3° have faded there.</summary>
    public const int SphereDegree = 36;

    /// <summary>In this dimension there is room for every clump of a small sample, and beyond it for those of any sample.</summary>
    public const int RoomyDimension = 3;

    /// <summary>Fewer degrees than this show no trend.</summary>
    public const int FewestDegrees = 4;

    // With fewer observations the energies are far from chi-squared, and clumps seldom overlap.
    private const int FewestObservations = 50;

    // A larger sample is not read again for this alone.
    private const int MostReread = 250_000;

    // In three dimensions each function costs much more, for each row.
    private const int RoomyFunctions = 400;

    private SampleSpectrum(Manifold manifold, ISubspace functions, double[] means, double count)
    {
        (Manifold, Functions, Count) = (manifold, functions, count);
        Scores = Array.ConvertAll(means, mean => mean * Math.Sqrt(count));
        var (squares, sizes) = (new double[functions.Degree + 1], new int[functions.Degree + 1]);
        for (var i = 0; i < Scores.Length; i++)
        {
            squares[functions.Degrees[i]] += Scores[i] * Scores[i];
            sizes[functions.Degrees[i]]++;
        }
        Energies =
        [
            .. Enumerable
                .Range(1, functions.Degree)
                .Where(k => sizes[k] > 0)
                .Select(k => new DegreeEnergy(k, manifold.Eigenvalue(k), sizes[k], squares[k] / sizes[k])),
        ];
    }

    public Manifold Manifold { get; }

    public ISubspace Functions { get; }

    /// <summary>The effective count of the observations.</summary>
    public double Count { get; }

    /// <summary>Each function's mean, times the root of that count.</summary>
    public double[] Scores { get; }

    /// <summary>For each degree that has functions, in order.</summary>
    public DegreeEnergy[] Energies { get; }

    /// <summary>Null where it would not help, or would cost a pass over a large sample.</summary>
    /// <param name="points">The sample.</param>
    /// <param name="census">Its census.</param>
    /// <param name="harmonics">On the sphere, the harmonics' means up to <see cref="SphereDegree"/> or more, if they are at hand.</param>
    public static SampleSpectrum? Of(Points points, Census census, double[]? harmonics)
    {
        var (manifold, isHeld) = (points.Manifold, census.Count <= Census.PreviewSize);
        // The pattern of an exposure has a spectrum of its own.
        if (
            points.IsPartlySeen
            || census.EffectiveCount < FewestObservations
            || (harmonics is null && census.Count > MostReread)
            || manifold.Dimension > (isHeld ? RoomyDimension - 1 : RoomyDimension)
        )
        {
            return null;
        }
        Sighting[] rows = [.. census.Sightings];
        var few = PointBatch.Columns(Array.ConvertAll(rows, row => row.Point), manifold.Width);
        var shares = Array.ConvertAll(rows, row => row.Weight / census.TotalWeight);
        if (manifold.IsSphere)
        {
            var functions = new HarmonicSubspace(Subspace.Of(Symmetry.None, SphereDegree, points.IsAxial));
            var series =
                harmonics
                ?? (
                    isHeld
                        ? Scattered.Sums(new Legendre(SphereDegree), few[0], few[1], few[2], shares)
                        : points.Moments(SphereDegree).ThrowIfFail().Means.Values
                );
            return new(
                manifold,
                functions,
                functions.Coordinates(series[..HarmonicIndex.Count(SphereDegree)]),
                census.EffectiveCount
            );
        }
        var levels = Levels.Of(manifold, Symmetry.None);
        var degree =
            manifold.Dimension < RoomyDimension ? levels.Schedule[^1] : levels.Highest(RoomyFunctions, levels.Schedule[^1]);
        if (levels.Count(degree) == 0)
        {
            return null;
        }
        var subspace = new BasisSpace(points).Invariant(Symmetry.None, degree);
        var means = isHeld ? subspace.Basis.Sums(few, shares) : points.Means(subspace.Basis).ThrowIfFail().Means;
        return new(manifold, subspace, means, census.EffectiveCount);
    }

    /// <summary>The clumps that would best explain the energies from a degree up; null if too few degrees are left.</summary>
    public NoiseFloor? FloorFrom(int degree)
    {
        var band = Array.FindAll(Energies, each => each.Degree >= degree);
        return band.Length < FewestDegrees ? null : NoiseFloor.Of(band, Crowding(degree));
    }

    // The mean squared density, as far as the degrees below one show it. So many functions vary together, since the points cover
    // only that part of the manifold.
    private double Crowding(int degree) =>
        1 + Math.Max(0, Energies.Where(each => each.Degree < degree).Sum(each => each.Count * (each.Energy - 1)) / Count);
}
