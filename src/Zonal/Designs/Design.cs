using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>Where to measure, and what share of the runs to make at each site. A design is points, and knows its efficiency.</summary>
public sealed record Design : Points
{
    internal const int MaxSites = 1_000_000;

    private Design(
        Points points,
        string kind,
        ImmutableArray<Direction> sites,
        ImmutableArray<double> weights,
        Efficiency efficiency
    )
        : base(points.Batches, points.Convention, points.IsAxial, hasWeights: true, hasValues: false) =>
        (Kind, Sites, Weights, Efficiency) = (kind, sites, weights, efficiency);

    /// <summary>How it was made.</summary>
    public string Kind { get; }

    public int Degree => Efficiency.Degree;

    public ImmutableArray<Direction> Sites { get; }

    /// <summary>One for each site; they sum to 1.</summary>
    public ImmutableArray<double> Weights { get; }

    /// <summary>For an exact design, the number of runs at each site; otherwise empty.</summary>
    public ImmutableArray<int> Runs { get; internal init; } = [];

    /// <summary>Computed from the sites and weights, whatever theory promises.</summary>
    public Efficiency Efficiency { get; }

    public ImmutableArray<string> Warnings { get; private init; }

    /// <summary>The method's own figures, such as a certificate, under their column names.</summary>
    public ImmutableArray<KeyValuePair<string, double>> Diagnostics { get; private init; }

    /// <summary>The one way to make a design. Weights are relative, and equal by default. One that adds to other points is assessed with them.</summary>
    internal static Fin<Design> Checked(
        string kind,
        int degree,
        IEnumerable<Direction> sites,
        IEnumerable<double>? weights = null,
        IEnumerable<string>? warnings = null,
        IEnumerable<(string Name, double Value)>? figures = null,
        Convention? convention = null,
        bool axial = false,
        Points? assessed = null
    )
    {
        ImmutableArray<Direction> places = [.. axial ? sites.Select(site => site.AsAxis) : sites];
        double[] given = [.. weights ?? places.Select(_ => 1.0)];
        var total = given.Sum();
        ImmutableArray<double> shares = [.. given.Select(weight => total > 0 ? weight / total : weight)];
        return from plain in Of(places, shares, axial: axial)
               let points = new Points(plain.Batches, convention ?? plain.Convention, axial, hasWeights: true, hasValues: false)
               from efficiency in Efficiency.Of(assessed ?? points, degree)
               select new Design(points, kind, places, shares, efficiency)
               {
                   Warnings = [.. warnings ?? [], .. efficiency.Warnings],
                   Diagnostics = [.. (figures ?? []).Select(figure => KeyValuePair.Create(figure.Name, figure.Value))],
               };
    }

    /// <summary>Refuses fewer runs than there are coefficients.</summary>
    internal static Fin<Unit> RequireRuns(int degree, long runs, bool axial = false)
    {
        var needed = axial ? ((degree / 2) + 1) * ((degree / 2 * 2) + 1) : HarmonicIndex.Count(degree);
        return Outcomes.Require(
            runs >= needed,
            $"a series of degree {degree} cannot be fitted to {Wording.Counted(runs, "run")}: {Wording.Grouped(needed)} are needed, "
                + "one for each coefficient; add runs or lower the degree"
        );
    }
}
