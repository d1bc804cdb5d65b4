using System.Collections.Concurrent;
using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>A sample's likelihood over the functions of one symmetry, up to one degree.</summary>
/// <param name="Space">The functions, as seen from the frame.</param>
/// <param name="Frame">Takes that frame to the data's.</param>
/// <param name="OnQuadrature">The likelihood on a quadrature that is exact to a degree.</param>
internal sealed record DensityProblem(Subspace Space, Rotation Frame, Func<int, Likelihood> OnQuadrature);

/// <summary>A sample as log-density problems. It keeps the moments and the grids that they share.</summary>
internal sealed class DensitySource(Sample sample, Moments first, Rotation generalFrame)
{
    public const int FirstDegree = 36;

    private readonly ConcurrentDictionary<(string Group, int Degree), Subspace> spaces = new();
    private readonly ConcurrentDictionary<(string Group, int Degree, int Exact), Lazy<(IDesign Design, double[] Weights)>> grids =
        new();
    private readonly ConcurrentDictionary<(string Group, int Degree, int Exact), Lazy<CellQuadrature>> cellGrids = new();

    public Sample Sample => sample;

    public Moments Moments { get; private set; } = first;

    /// <summary>Cells hold nothing finer than themselves.</summary>
    public int FinestDegree => sample is Cells cells ? Math.Max(cells.Grid.Rings, cells.Grid.Sectors / 2) : int.MaxValue;

    /// <summary>Reads the points again if their moments are needed to a higher degree.</summary>
    public Fin<Unit> Extend(int degree) =>
        degree <= Moments.Means.Degree || sample is Cells
            ? Outcomes.Done
            : sample
                .Moments(Math.Max(degree, degree <= 96 ? 96 : 0))
                .Map(higher => (Moments = higher) is var _ ? Unit.Default : default);

    /// <summary>Points are turned so that the symmetry is in its standard position; cells cannot be, so the functions are.</summary>
    public DensityProblem Problem(Symmetry symmetry, int degree)
    {
        Subspace Standard() =>
            spaces.GetOrAdd((symmetry.Name, degree), _ => Subspace.Of(symmetry.About(Direction.North), degree, sample.IsAxial));
        if (sample is Cells cells)
        {
            var (posed, key) = symmetry.Pose.IsIdentity
                ? (Standard(), symmetry.Name)
                : (Subspace.Of(symmetry, degree, sample.IsAxial), Symmetry.None.Name);
            var frequencies = cells.Frequencies.Data;
            return new(
                posed,
                Rotation.Identity,
                exact => new CellLikelihood(
                    cellGrids
                        .GetOrAdd((key, degree, exact), _ => new(() => CellQuadrature.Of(cells.Grid, posed.Harmonics, exact)))
                        .Value,
                    posed,
                    frequencies
                )
            );
        }
        var (space, frame) = (Standard(), symmetry.HasAxis ? symmetry.Pose : generalFrame);
        var moments = space.Coordinates(frame.Inverse.Turn(Moments.Means.Values[..HarmonicIndex.Count(degree)]));
        return new(
            space,
            frame,
            exact =>
                grids.GetOrAdd((symmetry.Name, degree, exact), _ => new(() => space.OnGrid(space.Grid(exact)))).Value
                    is var (design, weights)
                    ? new PointLikelihood(design, weights, moments)
                    : null!
        );
    }
}
