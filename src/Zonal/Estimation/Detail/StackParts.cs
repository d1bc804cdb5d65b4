using System.Runtime.CompilerServices;
using Zonal.Numerics;

namespace Zonal;

/// <summary>A layer, and how it predicts the held-out sites as they would be seen.</summary>
/// <param name="Candidate">The layer.</param>
/// <param name="Gains">What each kernel's weight is multiplied by, to allow for an exposure.</param>
/// <param name="Grades">Of its kernels.</param>
/// <param name="Masses">Each grade's share of the layer.</param>
/// <param name="WithoutSite">Its density at each site when that is left out.</param>
/// <param name="WithoutRow">For each grade, scaled to the mass one, the same when one of the site's rows is left out.</param>
internal sealed record ScoredLayer(
    KernelLayer Candidate,
    double[] Gains,
    KernelGrades Grades,
    double[] Masses,
    double[] WithoutSite,
    double[][] WithoutRow
)
{
    public double? FixedWidth { get; init; }

    /// <summary>What each kernel's weight is multiplied by, when the grades have the given shares.</summary>
    public double[] Factors(double[] shares)
    {
        var byGrade = Spans.Generate(shares.Length, grade => Masses[grade] > 0 ? shares[grade] / Masses[grade] : 0);
        return Spans.Generate(Gains.Length, kernel => Gains[kernel] * Grades.Interpolated(kernel, byGrade));
    }
}

/// <summary>The layers of one sample, scored when they are first needed, and their stacks with a series.</summary>
internal sealed class StackParts
{
    private readonly StackExposure? exposure;
    private readonly double resolution;
    private readonly Lazy<ScoredLayer[]> ofFixedWidth;
    private readonly Lazy<ScoredLayer[]> round;
    private readonly Lazy<ScoredLayer[]> all;
    private readonly Lazy<KernelResiduals> residuals;
    private readonly Lazy<KernelGrades> grades;

    // Layers on the same anchors share their owners, and so their grades, which are the largest part of a layer.
    private readonly ConditionalWeakTable<int[], KernelGrades> gradesByOwners = [];

    // The exposure at each held-out site, which is also the uniform density as it would be seen.
    private readonly double[] seen;

    /// <param name="sample">The sites.</param>
    /// <param name="exposure">Null if all places were seen alike.</param>
    /// <param name="resolution">The width of the narrowest kernel that the longest series could match.</param>
    public StackParts(KernelSample sample, StackExposure? exposure, double resolution)
    {
        (Sample, this.exposure, this.resolution) = (sample, exposure, resolution);
        seen = exposure?.At(sample.HeldOutColumns) ?? Spans.Generate(sample.HeldOut.Length, _ => 1.0);
        ofFixedWidth = new(() => [.. KernelLadder.Fixed(sample, resolution).Select(Scored)]);
        round = new(() =>
            [.. ofFixedWidth.Value, .. KernelLadder.Adaptive(sample).TakeWhile(each => !each.Layer.IsShaped).Select(Scored)]
        );
        all = new(() => [.. ofFixedWidth.Value, .. KernelLadder.Adaptive(sample).Select(Scored)]);
        residuals = new(() => new(sample));
        grades = new(() => KernelGrades.Of(sample.DistancesTo(KernelSample.KnownNeighbours), sample.Floor));
    }

    public KernelSample Sample { get; }

    public KernelResiduals Residuals => residuals.Value;

    private double[] Weights => Sample.HeldOutWeights;

    /// <summary>Scores all the layers while other work is done, as they will be needed.</summary>
    public T ScoredDuring<T>(Func<T> work)
    {
        var scoring = Workers.Begin(() => _ = all.Value);
        try
        {
            return work();
        }
        finally
        {
            scoring.GetAwaiter().GetResult();
        }
    }

    /// <summary>What kernels narrower than the resolution add to the wider ones. Repeated rows play no part in it.</summary>
    public Gain GainOfDetail()
    {
        var coarse = ofFixedWidth.Value.Where(layer => layer.FixedWidth >= resolution);
        return Gain.Of(OfKernels(ofFixedWidth.Value), OfKernels(coarse), Weights);
    }

    /// <summary>What the kernels gain over a density that is given by its logs at the held-out sites.</summary>
    public Gain GainOver(double[] logs, bool ofFixedWidthOnly = false)
    {
        var stacked = OfKernels(ofFixedWidthOnly ? ofFixedWidth.Value : all.Value);
        return Gain.Of(Spans.Generate(logs.Length, i => Math.Log(stacked[i]) - logs[i]), Weights);
    }

    /// <summary>A series at the held-out sites, as it would be seen. Leaving a row out lowers its log by about df / n.</summary>
    public double[] LeftOut(Posterior series)
    {
        var scale = Math.Exp(-series.EffectiveDf / Sample.Census.EffectiveCount) / (exposure?.SeenMass(series.Surface) ?? 1);
        var values = Surface.InChunks(Sample.HeldOutColumns, series.Surface.Estimates);
        return Spans.Generate(values.Length, i => Math.Max(1e-300, scale * seen[i] * values[i]));
    }

    /// <summary>
    /// What round kernels gain over a series when whole sites are left out. Few weights are chosen, and no layer is thinned to anchors
    /// that a left-out site helped to choose, so the gain is hardly flattered.
    /// </summary>
    public Gain GainOver(Posterior series)
    {
        var alone = LeftOut(series);
        var stack = StackWeights.Of([seen, alone, .. round.Value.Select(layer => layer.WithoutSite)], Weights, Sample.Count);
        return Gain.Of(stack.Densities, alone, Weights);
    }

    /// <summary>
    /// The mean squared bias in the log of a series that ends too early, where the data are. Let d be the log of the kernels over
    /// the series. The mean of d is half the series' squared error less half the kernels', and that of d² is their sum.
    /// </summary>
    public double SquaredBias(Posterior series)
    {
        var (alone, kernels) = (LeftOut(series), OfKernels(round.Value));
        var logs = Spans.Generate(alone.Length, i => Math.Log(kernels[i] / alone[i]));
        var error = Gain.Of(Array.ConvertAll(logs, d => d + (d * d / 2)), Weights);
        return error.PositiveExcess(series.EffectiveDf / Sample.Census.EffectiveCount);
    }

    /// <summary>The best mixture of the uniform density, a series and each grade of each layer.</summary>
    public Stack With(Posterior series)
    {
        var (alone, layers, count) = (LeftOut(series), all.Value, Sample.Census.EffectiveCount);
        double[][] columns = [seen, alone, .. layers.SelectMany(layer => layer.WithoutRow)];
        double[] start = [1, 1, .. layers.SelectMany(layer => layer.Masses)];
        Spans.Scale(start, 1 / start.Sum());
        // Narrow kernels go first: one that is in by chance costs the score little, but puts false peaks on the map.
        // Bells go last, as they have the least bias.
        var perLayer = grades.Value.Count;
        var narrowestFirst = Enumerable
            .Range(0, layers.Length)
            .OrderBy(j => layers[j].Candidate.IsBell)
            .ThenByDescending(j =>
                Spans.Dot(layers[j].Candidate.Weights, Array.ConvertAll(layers[j].Candidate.Heights, Math.Log))
            )
            .SelectMany(j => Enumerable.Range(2 + (j * perLayer), perLayer));
        var mixture = StackWeights
            .Capped(start, layers[0].Masses, columns, Weights, count)
            .Pruned([.. narrowestFirst, 1], columns, Weights, count);
        var shares = mixture.Shares;
        var factors = Spans.Generate(
            layers.Length,
            j => layers[j].Factors(shares[(2 + (j * perLayer))..(2 + ((j + 1) * perLayer))])
        );
        var masses = Spans.Generate(layers.Length, j => Spans.Dot(factors[j], layers[j].Candidate.Weights));
        var seriesWeight = shares[1] / (exposure?.SeenMass(series.Surface) ?? 1);
        var total = exposure is { Footprint.IsMostlySeen: false } ? 1 : shares[0] + seriesWeight + masses.Sum();
        var kept = Enumerable
            .Range(0, layers.Length)
            .Where(j => masses[j] > 0)
            .Select(j => layers[j].Candidate.Scaled(Array.ConvertAll(factors[j], factor => factor / total)));
        var surface = new StackedSurface(series.Surface, seriesWeight / total, shares[0] / total, [.. kept])
        {
            KernelShare = 1 - shares[0] - shares[1],
            IsPartlySeen = exposure is not null,
        };
        return new(surface, mixture.Densities, Gain.Of(mixture.Densities, alone, Weights).Mean);
    }

    private double[] OfKernels(IEnumerable<ScoredLayer> layers) =>
        StackWeights.Of([seen, .. layers.Select(layer => layer.WithoutSite)], Weights, Sample.Count).Densities;

    private ScoredLayer Scored(KernelCandidate candidate)
    {
        var layer = candidate.Layer;
        var own = gradesByOwners.GetValue(
            candidate.Owners,
            owners => grades.Value.OfKernels(owners, Sample.Weights, layer.Weights)
        );
        var gains = exposure?.Gains(layer) ?? Spans.Generate(layer.Count, _ => 1.0);
        var (withoutSite, withoutRow) = candidate.LeftOut(Sample, gains, own);
        var masses = own.Masses(layer.Weights);
        for (var grade = 0; grade < own.Count; grade++)
        {
            Spans.Multiply(withoutRow[grade], seen, withoutRow[grade], masses[grade] > 0 ? 1 / masses[grade] : 0);
        }
        return new(layer, gains, own, masses, Spans.Multiplied(withoutSite, seen), withoutRow)
        {
            FixedWidth = candidate.FixedWidth,
        };
    }
}

/// <summary>A series stacked with kernels.</summary>
/// <param name="Surface">The estimate.</param>
/// <param name="LeftOut">Its density at each held-out site, as it would be seen, with one row left out.</param>
/// <param name="Gain">The mean log of that over the series'.</param>
internal sealed record Stack(StackedSurface Surface, double[] LeftOut, double Gain);
