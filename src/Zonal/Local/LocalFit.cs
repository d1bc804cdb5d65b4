using MathNet.Numerics.Distributions;
using Zonal.Numerics;

namespace Zonal;

/// <summary>A moving local regression on an interval, in the plane or on the sphere.</summary>
public sealed class LocalFit
{
    internal const int MaxRows = 20_000;

    private readonly double reach;
    private readonly Lazy<LocalEstimates> grid;

    private LocalFit(LocalSmoother smoother, LocalValue[] values, SiteSet? at)
    {
        var data = smoother.Data;
        int[] known = [.. Enumerable.Range(0, data.Count).Where(i => double.IsFinite(values[i].Variance))];
        Smoother = smoother;
        DegreesOfFreedom = known.Sum(i => data.Weights[i] * values[i].Variance);
        ResidualFreedom = known.Length - (2 * known.Sum(i => values[i].Leverage)) + DegreesOfFreedom;
        var squares = known.Sum(i => data.Weights[i] * Math.Pow(data.Values[i] - values[i].Estimate, 2));
        (Noise, reach) =
            ResidualFreedom >= 1
                ? (Math.Sqrt(squares / ResidualFreedom), StudentT.InvCDF(0, 1, ResidualFreedom, 0.975))
                : (double.NaN, double.NaN);
        Fitted = new(data, Array.ConvertAll(values, Banded));
        Asked = at is null ? null : new(at, At(at.Sites));
        grid = new(() =>
            data.Domain.Grid(data.Sites) is var (nodes, columns) ? new(SiteSet.Of(data.Domain, nodes), At(nodes), columns) : null!
        );
    }

    public double Span => Smoother.Span;

    /// <summary>tr(LL'), where L takes the values to the fitted values.</summary>
    public double DegreesOfFreedom { get; }

    /// <summary>The noise's standard deviation at the mean weight; NaN if the fit all but interpolates.</summary>
    public double Noise { get; }

    internal double ResidualFreedom { get; }

    internal LocalSmoother Smoother { get; }

    internal LocalEstimates Fitted { get; }

    internal LocalEstimates? Asked { get; }

    internal LocalEstimates Grid => grid.Value;

    internal IEnumerable<string> Warnings =>
        [
            .. Smoother.Data.Warnings,
            .. Asked?.Where.Warnings ?? [],
            .. SpanChoice.Missed(Smoother.Options, DegreesOfFreedom),
            .. double.IsNaN(Noise)
                ? [$"the fit all but passes through the data, so the noise is unknown and there is no band; {Smoother.Remedy}"]
                : Array.Empty<string>(),
            .. Gaps(Asked, "sites of `at`"),
            .. Gaps(Grid, "nodes of the grid"),
        ];

    internal static Fin<LocalFit> Of(SiteSet data, LocalOptions options, SiteSet? at = null) =>
        from used in Weighted(data)
        from smoother in SpanChoice.Of(used, options)
        select new LocalFit(smoother, Workers.Map(used.Count, i => smoother.At(used.Sites[i], i)), at);

    internal Band[] At(Site[] sites) => Workers.Map(sites, site => Banded(Smoother.At(site)));

    private static Fin<SiteSet> Weighted(SiteSet data)
    {
        var used = data.Where(i => data.Weights[i] > 0);
        var mean = used.Weights.Sum() / used.Count;
        return used.Count == 0
            ? Error.New("there is no row with a site, a value and a positive weight")
            : used with
            {
                Weights = Array.ConvertAll(used.Weights, weight => weight / mean),
                Warnings =
                    used.Count == data.Count
                        ? data.Warnings
                        : data.Warnings.Add($"{Wording.Counted(data.Count - used.Count, "row")} of weight 0 left out"),
            };
    }

    private Band Banded(LocalValue value) =>
        reach * Noise * Math.Sqrt(value.Variance) is var half
            ? new(value.Estimate, value.Estimate - half, value.Estimate + half)
            : default;

    private IEnumerable<string> Gaps(LocalEstimates? estimates, string noun) =>
        estimates?.Where.Sites.Where((_, i) => double.IsNaN(estimates.Bands[i].Estimate)).ToArray() is [var first, ..] gaps
            ?
            [
                $"too few points lie near {Wording.Grouped(gaps.Length)} of the {Wording.Grouped(estimates.Bands.Length)} {noun} (the first at {estimates.Where.Domain.Describe(first)}), so there is no estimate there; {Smoother.Remedy}",
            ]
            : [];
}

/// <summary>Estimates at some sites; for a grid, with the length of its rows.</summary>
internal sealed record LocalEstimates(SiteSet Where, Band[] Bands, int Columns = 0);
