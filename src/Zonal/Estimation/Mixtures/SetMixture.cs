using System.Runtime.CompilerServices;
using Zonal.Numerics;

namespace Zonal;

/// <summary>A density (1 = uniform) made of sets and a uniform background. A term is one image of one set.</summary>
internal sealed class SetMixture
{
    // A term that is smaller than the largest by e to this power is lost in rounding.
    private const double Negligible = 36;

    // For each term, its frame's axes one after another.
    private readonly double[][] frames;
    private readonly double[] constants;
    private readonly double logBackground;

    public SetMixture(SetImages images, SetLaw[] laws, double[] shares, double background)
    {
        (Images, Laws, Shares, Background, logBackground) = (images, laws, shares, background, Math.Log(background));
        frames = Spans.Generate<double[]>(
            laws.Length * images.Count,
            term => [.. laws[term / images.Count].Frame.SelectMany(axis => images.Of(axis, term % images.Count))]
        );
        constants = Spans.Generate(laws.Length, set => laws[set].Constant + Math.Log(shares[set] / images.Count));
        Width = images.Manifold.Width;
    }

    public SetImages Images { get; }

    public SetLaw[] Laws { get; }

    public double[] Shares { get; }

    public double Background { get; }

    public int Width { get; }

    public int Terms => frames.Length;

    public MixtureFamily Family => Images.Family;

    /// <summary>The number that are free.</summary>
    public int Parameters => (Laws.Length * Family.Parameters(Width)) - (Background > 0 ? 0 : 1);

    /// <summary>With the sets' shares scaled to fill the rest.</summary>
    public SetMixture WithBackground(double background) =>
        new(Images, Laws, Array.ConvertAll(Shares, share => share * (1 - background) / Shares.Sum()), background);

    /// <summary>Some of the sets with their own shares, and the background.</summary>
    public SetMixture Take(IEnumerable<int> sets) =>
        new(Images, [.. sets.Select(set => Laws[set])], [.. sets.Select(set => Shares[set])], Background);

    /// <summary>The log density at a row. Each term's probability goes into <paramref name="chances"/>, and last the background's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Split(double[][] columns, int row, double[] chances)
    {
        var (largest, images) = (logBackground, Images.Count);
        for (int set = 0, term = 0; set < Laws.Length; set++)
        {
            var (linear, rates) = (Laws[set].Linear, Laws[set].Rates);
            for (var image = 0; image < images; image++, term++)
            {
                var along = Along(frames[term], 0, columns, row);
                var log = constants[set] + (along * (linear - (rates[0] * along)));
                for (var axis = 1; axis < rates.Length; axis++)
                {
                    var across = Along(frames[term], axis, columns, row);
                    log -= rates[axis] * across * across;
                }
                chances[term] = log;
                largest = log > largest ? log : largest;
            }
        }
        chances[Terms] = logBackground;
        var total = 0.0;
        for (var term = 0; term <= Terms; term++)
        {
            chances[term] = chances[term] > largest - Negligible ? Math.Exp(chances[term] - largest) : 0;
            total += chances[term];
        }
        var scale = 1 / total;
        for (var term = 0; term <= Terms; term++)
        {
            chances[term] *= scale;
        }
        return largest + Math.Log(total);
    }

    /// <summary>A row's coordinates in a term's frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Local(int term, double[][] columns, int row, double[] local)
    {
        for (var axis = 0; axis < local.Length; axis++)
        {
            local[axis] = Along(frames[term], axis, columns, row);
        }
    }

    public double[] Logs(double[][] columns)
    {
        var chances = new double[Terms + 1];
        return Spans.Generate(columns[0].Length, row => Split(columns, row, chances));
    }

    /// <summary>Each row's probability of the background, and then of each set: one array for each of those.</summary>
    public double[][] Probabilities(double[][] columns)
    {
        var (chances, all) = (new double[Terms + 1], Spans.Generate(Laws.Length + 1, _ => new double[columns[0].Length]));
        for (var row = 0; row < columns[0].Length; row++)
        {
            Split(columns, row, chances);
            all[0][row] = chances[Terms];
            for (var term = 0; term < Terms; term++)
            {
                all[1 + (term / Images.Count)][row] += chances[term];
            }
        }
        return all;
    }

    /// <summary>Each row's likeliest set, from what <see cref="Probabilities"/> gave.</summary>
    public static Membership[] Likeliest(double[][] probabilities) =>
        Spans.Generate(
            probabilities[0].Length,
            row =>
            {
                var best = 0;
                for (var set = 1; set < probabilities.Length; set++)
                {
                    best = probabilities[set][row] > probabilities[best][row] ? set : best;
                }
                return new Membership(best, Math.Min(1, probabilities[best][row]));
            }
        );

    /// <summary>Draws from one set, in any of its images.</summary>
    public Func<SplitMix, double[]> Sampler(int set)
    {
        var draw = Laws[set].Sampler();
        return random => Images.Of(draw(random), (int)(random.Uniform() * Images.Count));
    }

    public Func<int, SplitMix, double[][]> Sampler()
    {
        Func<SplitMix, double[]>[] parts = [.. Laws.Select((_, set) => Sampler(set)), Images.Manifold.Uniform];
        var choose = WeightedChoice.Of([.. Shares, Background]);
        return (count, random) => Spans.Generate(count, _ => parts[choose(random)](random));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Along(double[] frame, int axis, double[][] columns, int row)
    {
        var (sum, start) = (0.0, axis * columns.Length);
        for (var i = 0; i < columns.Length; i++)
        {
            sum += frame[start + i] * columns[i][row];
        }
        return sum;
    }
}
