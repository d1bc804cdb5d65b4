using MathNet.Numerics.Distributions;
using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>A mixture of parametric sets. Its band is from the delta method on the log of the density.</summary>
internal sealed record ParametricSurface(SetMixture Mixture) : Surface
{
    /// <summary>A set with fewer independent rows or blocks shows too little of its own variance.</summary>
    public const double FewestUnits = 2.5;

    private const int ListedDegree = 128;

    // In degrees. A narrower set may slip between the nodes of a quadrature, and is summed by draws.
    private const double Narrow = 2;

    /// <summary>In the order of <see cref="MixtureScores"/>.</summary>
    public Matrix Covariance { get; init; } = new(0, 0);

    /// <summary>For each set, its effective number of independent rows or blocks.</summary>
    public double[] Units { get; init; } = [];

    /// <summary>For the background and then each set, the rows that are likeliest to be in it.</summary>
    public double[] Rows { get; init; } = [];

    /// <summary>The mean probability of those rows.</summary>
    public double[] Certainties { get; init; } = [];

    /// <summary>For each set, whether the spacing of its rows decided its width.</summary>
    public bool[] AtFloor { get; init; } = [];

    public ImmutableArray<MixtureTrial> Trials { get; init; } = [];

    public override double[] Estimates(double[][] coordinates) => Array.ConvertAll(Mixture.Logs(coordinates), Math.Exp);

    public override Band[] At(double[][] coordinates)
    {
        const double ManyUnits = 1e4;
        var units = Math.Min(ManyUnits, Units.DefaultIfEmpty(0).Min());
        if (!(units >= FewestUnits))
        {
            return Array.ConvertAll(Estimates(coordinates), estimate => new Band(estimate, double.NaN, double.NaN));
        }
        var (scores, critical) = (
            new MixtureScores(Mixture),
            StudentT.InvCDF(0, 1, units - 1, 0.975) * Math.Sqrt(units / (units - 1))
        );
        (double Log, double Reach) Visited(double[][] columns, int row)
        {
            var (log, variance) = (scores.Visit(columns, row), 0.0);
            for (var i = 0; i < scores.Gradient.Length; i++)
            {
                variance += scores.Gradient[i] == 0 ? 0 : scores.Gradient[i] * Spans.Dot(Covariance.Row(i), scores.Gradient);
            }
            return (log, critical * Math.Sqrt(Math.Max(0, variance)));
        }
        // Far from a small set the linear error of the log grows without bound, but no place is denser than the peaks can be.
        var modes = PointBatch.Columns(Array.ConvertAll(Mixture.Laws, law => law.Mode), Mixture.Width);
        var ceiling = Mixture.Laws.Select((_, set) => Visited(modes, set)).Max(peak => peak.Log + peak.Reach);
        return Spans.Generate(
            coordinates[0].Length,
            row =>
            {
                var (log, reach) = Visited(coordinates, row);
                return new Band(Math.Exp(log), Math.Exp(log - reach), Math.Exp(Math.Clamp(ceiling, log, log + reach)));
            }
        );
    }

    public override HarmonicSeries Series()
    {
        const int Draws = 1 << 16;
        var bumps = Parts().Bumps;
        if (bumps.Count == 0)
        {
            return Expanded(16, ListedDegree);
        }
        var drawn = bumps.Draws(Draws).Points.Select(point => new Direction(point[0], point[1], point[2]));
        var series = Points.Of(drawn).Bind(points => points.Moments(ListedDegree)).ThrowIfFail().Means.Values.ToArray();
        Spans.Scale(series, bumps.Mass);
        var wide = Without(Narrow)?.Series().Values ?? [];
        Spans.AddScaled(series.AsSpan(0, wide.Length), 1, wide);
        return new(series);
    }

    public DensityParts Parts()
    {
        int[] narrow = [.. Enumerable.Range(0, Mixture.Laws.Length).Where(set => Width(set) < Narrow)];
        if (narrow.Length == 0)
        {
            return new(this, 1, Bumps.None);
        }
        var samplers = Array.ConvertAll(narrow, Mixture.Sampler);
        var bumps = new Bumps(
            Array.ConvertAll(narrow, set => Mixture.Laws[set].Mode),
            Array.ConvertAll(narrow, set => Mixture.Shares[set]),
            Array.ConvertAll(narrow, Width),
            (bump, random) => samplers[bump](random)
        );
        var wide = Without(Narrow)?.Mixture;
        var mass = wide?.Shares.Sum() ?? 0;
        return new(mass > 0 ? new ParametricSurface(wide!.WithBackground(0)) : null, mass, bumps)
        {
            UniformWeight = Mixture.Background,
            Without = degrees => Without(Math.Min(degrees, Narrow)),
        };
    }

    private double Width(int set) =>
        double.RadiansToDegrees(Mixture.Laws[set].LeastDeviation) * (Mixture.Images.Manifold.Factors[0].IsProjective ? 2 : 1);

    private ParametricSurface? Without(double degrees)
    {
        var rest = Mixture.Take([.. Enumerable.Range(0, Mixture.Laws.Length).Where(set => Width(set) >= degrees)]);
        return rest.Laws.Length > 0 || rest.Background > 0 ? new(rest) : null;
    }
}
