using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// Exact designs by Fedorov's exchange, one run at a time. It keeps M⁻¹ and, at every candidate, g'M⁻¹g and
/// |Root M⁻¹ g|², by rank-one updates.
/// </summary>
internal sealed class Exchange
{
    private const int MostPasses = 12;

    private readonly Matrix rows;
    private readonly Matrix? root;
    private readonly Matrix inverse;
    private readonly double[] variances;
    private readonly double[] gains;

    private Exchange(Matrix rows, Matrix? root, Standing standing)
    {
        (this.rows, this.root, inverse) = (rows, root, standing.Whitener.Transposed * standing.Whitener);
        variances = Objective.Squares(rows * standing.Whitener.Transposed);
        gains = root is { } trace ? Objective.Squares(rows * (trace * inverse).Transposed) : [];
    }

    /// <summary>So many runs, each at the candidate where the fit is then least certain. They span all that the candidates do.</summary>
    public static int[] Spread(CandidateSearch search, int runs) => Filled(search, [], runs);

    /// <summary>The best design found from the rounded weights and, for few runs, from nothing. Null if all are singular.</summary>
    public static Support? Best(CandidateSearch search, Support optimum, int runs)
    {
        var place = search.Candidates.Index().DistinctBy(pair => pair.Item).ToDictionary(pair => pair.Item, pair => pair.Index);
        int[] rounded =
        [
            .. optimum.Sites.SelectMany((site, i) => Enumerable.Repeat(place[site], (int)(runs * optimum.Weights[i]))),
        ];
        int[][] starts = rounded.Length > 0 && runs <= 2 * search.Objective.Moments ? [rounded, []] : [rounded];
        return starts
            .Select(start => Improved(search, Filled(search, start, runs)))
            .Where(found => double.IsFinite(found.Loss))
            .OrderBy(found => found.Loss)
            .Select(found => found.Runs.CountBy(i => i).OrderBy(site => site.Key).ToArray())
            .Select(sites => new Support(
                [.. sites.Select(site => search.Candidates[site.Key])],
                [.. sites.Select(site => (double)site.Value / runs)]
            ))
            .FirstOrDefault();
    }

    private static Standing? At(Objective objective, Matrix rows, int[] chosen, int runs)
    {
        var sites = chosen.CountBy(i => i).ToArray();
        return objective.At(
            Objective.Chosen(rows, sites.Select(site => site.Key)),
            [.. sites.Select(site => (double)site.Value / runs)]
        );
    }

    private static int[] Filled(CandidateSearch search, int[] start, int runs)
    {
        // A faint ridge lets the filling start from a singular design.
        var (objective, chosen) = (search.Objective, start.ToList());
        var ridged = objective.Fixed.Copy();
        for (var j = 0; j < ridged.Rows; j++)
        {
            ridged[j, j] += 1e-6;
        }
        var state = new Exchange(search.Rows, null, At(objective with { Fixed = ridged }, search.Rows, start, runs)!);
        while (chosen.Count < runs)
        {
            chosen.Add(Array.IndexOf(state.variances, state.variances.Max()));
            state.Add(chosen[^1], objective.Share / runs);
        }
        return [.. chosen];
    }

    private static (int[] Runs, double Loss) Improved(CandidateSearch search, int[] chosen)
    {
        var (objective, size) = (search.Objective, search.Objective.Share / chosen.Length);
        var best = (Runs: chosen, Loss: double.PositiveInfinity);
        for (var pass = 0; At(objective, search.Rows, chosen, chosen.Length) is { } standing && standing.Loss < best.Loss; pass++)
        {
            var progress = best.Loss - standing.Loss;
            best = ([.. chosen], standing.Loss);
            if (pass == MostPasses || progress < 1e-4 * objective.Share)
            {
                break;
            }
            var state = new Exchange(search.Rows, objective.Root, standing);
            foreach (var (run, site) in best.Runs.Index().DistinctBy(pair => pair.Item))
            {
                if ((chosen[run] = state.Replacement(site, size)) != site)
                {
                    state.Add(chosen[run], size);
                    state.Add(site, -size);
                }
            }
        }
        return best;
    }

    // M⁻¹g for one candidate, and its covariance with every candidate in both of the forms that are kept.
    private (double[] Solved, double[] Variances, double[] Gains) Against(int site)
    {
        var solved = inverse * rows.Row(site).ToArray();
        return (solved, rows * solved, root is { } trace ? rows * (inverse * (trace.Transposed * (trace * solved))) : []);
    }

    private int Replacement(int site, double size)
    {
        var (_, shared, sharedGains) = Against(site);
        var (best, most, left) = (site, 1e-9 * size * (root is null ? 1 : gains[site]), 1 - (size * variances[site]));
        for (var j = 0; j < variances.Length; j++)
        {
            var joined = 1 + (size * variances[j]);
            var determinant = (joined * left) + (size * size * shared[j] * shared[j]);
            var gain = root is null
                ? determinant - 1
                : size * ((left * gains[j]) + (2 * size * shared[j] * sharedGains[j]) - (joined * gains[site])) / determinant;
            if (determinant > 1e-6 && gain > most)
            {
                (best, most) = (j, gain);
            }
        }
        return best;
    }

    private void Add(int site, double size)
    {
        var (solved, shared, sharedGains) = Against(site);
        var factor = size / (1 + (size * shared[site]));
        for (var j = 0; j < variances.Length; j++)
        {
            variances[j] -= factor * shared[j] * shared[j];
        }
        for (var j = 0; j < gains.Length; j++)
        {
            gains[j] += factor * shared[j] * ((factor * shared[j] * sharedGains[site]) - (2 * sharedGains[j]));
        }
        for (var j = 0; j < solved.Length; j++)
        {
            Spans.AddScaled(inverse.Row(j), -factor * solved[j], solved);
        }
    }
}
