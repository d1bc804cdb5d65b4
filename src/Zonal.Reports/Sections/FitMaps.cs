using Zonal.Numerics;

namespace Zonal.Reports;

/// <summary>A fit's estimate on the grids that the maps need. No band is computed, as that can cost far more.</summary>
internal static class FitMaps
{
    // In degrees. A kernel narrower than this can fall between the nodes of the whole map, or stand too high on one.
    private const double Narrow = 0.8;

    // The nodes along a close-up's side. It has two for each width of the fit's detail, or for each spacing of its sites.
    private const int FewestNodes = 81;
    private const int MostNodes = 241;

    // Among more sites than this, a dot is larger than the detail that it covers.
    private const int DenseSites = 20_000;

    /// <summary>Whether a density has peaks that are narrower than the whole map's cells.</summary>
    public static bool IsSharp(Fit fit) => DensityParts.Of(fit).HasDetailUnder(Narrow);

    /// <summary>With as many decimals as the fit's detail needs.</summary>
    public static string Place(Fit fit, Direction point) =>
        Phrases.Place(point, fit.Convention, Phrases.Decimals(FitResolution.Of(fit) / 3));

    public static string Label(Fit fit) => fit.IsDensity ? "Density (1 = uniform)" : "Value";

    /// <summary>Whether every point costs a pass over the sites, and its band perhaps their square.</summary>
    public static bool IsCostly(Fit fit) => fit.Surface is not SeriesSurface;

    /// <summary>In degrees.</summary>
    public static int Step(Fit fit) => IsCostly(fit) && !fit.IsDensity ? 2 : 1;

    /// <summary>The whole map's nodes, which are made only as they are read.</summary>
    public static IEnumerable<Direction> Nodes(Fit fit)
    {
        var (step, sectors) = (Step(fit), 360 / Step(fit));
        return Enumerable
            .Range(0, ((180 / step) + 1) * sectors)
            .Select(node => Direction.FromLonLat(node % sectors * step, 90 - (node / sectors * step)));
    }

    public static SphereField Whole(Fit fit) =>
        new(Label(fit), fit.Convention, fit.IsAxial)
        {
            Values = IsSharp(fit) ? WithPeaksSpread(fit) : fit.Surface.EstimatesOn(CellLattice.OverSphere(Step(fit)).Rings!),
            Note = IsSharp(fit) ? " Peaks narrower than a degree are drawn wider and lower, with the same mass." : "",
            Unseen = UnseenPlaces.Of(fit, Nodes(fit)),
            HidesPoints = IsSharp(fit),
            ShowsPlaces = fit.HasCounts,
            Sectors = 360 / Step(fit),
            IsDensity = fit.IsDensity,
            ScaleKey = fit.Census.Count == 0 ? null : ScaleKey(fit),
            Census = fit.Census,
            ColoursPoints = !fit.IsDensity,
            Axis =
                fit.Verdict is { Symmetry.HasAxis: true } verdict
                && (verdict.AxisRadius is not null || verdict.Symmetry.Axis != Direction.North)
                    ? verdict.Symmetry.Axis
                    : null,
            Sets = fit.Sets,
            AxisRadius = fit.Verdict?.AxisRadius,
        };

    /// <summary>Null unless the data lie in a small region. It has its own colours, as the rest of the sphere is extrapolation.</summary>
    public static SphereField? Near(Fit fit, SphereField whole) =>
        CloseUp.Around(fit.Census, fit.Convention, fit.IsAxial) is { } window ? Within(fit, whole, window) : null;

    /// <summary>A close-up of one peak of a sharp density, wide enough to show the typical kernels about it.</summary>
    public static SphereField AboutPeak(Fit fit, SphereField whole, Direction peak)
    {
        const double LeastHalf = 0.01,
            MostHalf = 10,
            WidthsShown = 40;
        var half = Wording.Significant(Math.Clamp(WidthsShown * FitResolution.Of(fit), LeastHalf, MostHalf), 1);
        var field = Within(fit, whole, CloseUp.About(peak, half, fit.Convention));
        return field with { ScaleKey = null };
    }

    public static double[] Estimates(Fit fit, IEnumerable<Direction> points) =>
        Surface.InChunks(PointBatch.Columns([.. points]), fit.Surface.Estimates);

    private static SphereField Within(Fit fit, SphereField whole, CloseUp coarse)
    {
        var across = fit.IsDensity ? 2 * coarse.Half / FitResolution.Of(fit) : Math.Sqrt(fit.Census.Count);
        var window = coarse with { Side = 1 + (2 * (int)Math.Clamp(across, FewestNodes / 2, MostNodes / 2)) };
        var areMeans = DensityParts.Of(fit).HasDetailUnder(window.Half / (window.Side - 1));
        return whole with
        {
            Window = window,
            HidesPoints = !fit.IsDensity && fit.Census.Count > DenseSites,
            Values = areMeans ? FitCellMeans.Estimates(fit, window.Lattice) : Estimates(fit, window.Nodes),
            Note = areMeans
                ? $" Colours are means over cells {Wording.Rounded(2 * window.Half / (window.Side - 1), 2)}° wide."
                : "",
            Unseen = UnseenPlaces.Of(fit, window.Nodes),
            ScaleKey = "near " + whole.ScaleKey,
        };
    }

    private static double[] WithPeaksSpread(Fit fit)
    {
        var parts = DensityParts.Of(fit);
        var peaks = BumpMap.Of(
            parts.Bumps.NarrowerThan(Narrow).AsFisher(),
            centre => [new(centre[0], centre[1], centre[2])],
            (concentration, degree) => FisherKernel.Multipliers(concentration, degree, axial: false)
        );
        var rest = parts.Without(Narrow)?.EstimatesOn(BumpMap.Lattice.Rings!) ?? [];
        return Spans.Added(fit.IsAxial ? BumpMap.WithOpposites(peaks) : peaks, rest);
    }

    private static string ScaleKey(Fit fit) =>
        $"{fit.IsDensity} {fit.Census.Count} {fit.Census.Preview.FirstOrDefault().Direction} {(fit.IsDensity ? "" : Wording.Exact(fit.Census.Preview.Sum(point => point.Value)))}";
}
