using Zonal.Numerics;

namespace Zonal;

/// <summary>A moving local regression on some sites, with a definite span.</summary>
internal sealed record LocalSmoother(SiteSet Data, LocalOptions Options, double Span, double Diameter)
{
    // Beyond this many spans McLain's weight is below 3e-16.
    private const double MclainReach = 6;

    // So that rounding does not decide on a site that lies exactly one span away.
    private const double Edge = 1e-12;

    public int TermCount =>
        Options.Polynomial switch
        {
            LocalPolynomial.Constant => 1,
            LocalPolynomial.Linear => 1 + Data.Domain.Dimension,
            _ => 3 * Data.Domain.Dimension,
        };

    public string Remedy =>
        Options.Polynomial == LocalPolynomial.Constant ? "widen the span" : "widen the span or lower `polynomial`";

    public static LocalSmoother Of(SiteSet data, LocalOptions options) =>
        new(data, options, options.Span ?? double.NaN, data.Domain.Diameter(data.Sites) is > 0 and var size ? size : 1);

    public Neighbourhood Around(Site centre)
    {
        var distances = Array.ConvertAll(Data.Sites, site => Data.Domain.Distance(centre, site));
        var radius = Options.Nearest ? Math.Max(Quantile(distances), Edge * Diameter) : Span;
        var reach =
            radius
            * Options.Kernel switch
            {
                LocalKernel.Window => 1 + Edge,
                LocalKernel.Tricube => 1 - Edge,
                _ => MclainReach,
            };
        int[] members = [.. Enumerable.Range(0, distances.Length).Where(i => distances[i] <= reach)];
        var terms = Spans.Generate(TermCount - 1, _ => new double[members.Length]);
        var unit = Math.Clamp(radius, 1e-4 * Diameter, Diameter);
        for (var i = 0; i < members.Length && terms.Length > 0; i++)
        {
            var (u, v) = Data.Domain.Offset(centre, Data.Sites[members[i]]);
            (u, v) = (u / unit, v / unit);
            ReadOnlySpan<double> all = [u, Data.Domain.Dimension == 1 ? u * u : v, u * u, u * v, v * v];
            for (var k = 0; k < terms.Length; k++)
            {
                terms[k][i] = all[k];
            }
        }
        var kernel = Kernel(radius);
        return new(members, Array.ConvertAll(members, i => kernel(distances[i])), terms);
    }

    /// <summary>The estimate, and its variance for unit noise; NaN where the neighbours are too few.</summary>
    public LocalValue At(Site centre, int own = -1)
    {
        if (Around(centre).Solve(Data.Weights) is not { } intercept)
        {
            return new(double.NaN, double.NaN, double.NaN);
        }
        double estimate = 0,
            variance = 0,
            leverage = 0;
        foreach (var (share, member) in intercept.Shares().Zip(intercept.Members))
        {
            estimate += share * Data.Values[member];
            variance += share * share / Data.Weights[member];
            leverage += member == own ? share : 0;
        }
        return new(estimate, variance, leverage);
    }

    private Func<double, double> Kernel(double radius)
    {
        // Müller's δ = 10^span - 1 is for [-1, 1]. Measuring in half-diameters frees it of the user's units.
        var delta = (Math.Pow(10, 2 * radius / Diameter) - 1) * Diameter * Diameter / 4;
        static double Cube(double x) => x * x * x;
        return Options.Kernel switch
        {
            LocalKernel.Window => _ => 1,
            LocalKernel.Tricube => distance => Cube(1 - Cube(distance / radius)),
            _ => distance => Math.Exp(-distance * distance / (radius * radius)) / (1 + (distance * distance / delta)),
        };
    }

    // Cleveland's distance to the (span n)th nearest site, interpolated so that it is continuous in the span.
    private double Quantile(double[] distances)
    {
        double[] sorted = [.. distances];
        Array.Sort(sorted);
        var rank = Math.Clamp((Span * sorted.Length) - 1, 0, sorted.Length - 1);
        return double.Lerp(sorted[(int)rank], sorted[(int)Math.Ceiling(rank)], rank - (int)rank);
    }
}

internal readonly record struct LocalValue(double Estimate, double Variance, double Leverage);
