using System.Numerics;
using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// Gaussian kernels of several widths, about places that are spread over the pooled points. Neither depends on which sample a
/// point came from, so a permutation test of their sums is exact. A distance is the chord to the nearest equivalent.
/// </summary>
internal sealed class PlaceKernels
{
    /// <summary>The widest bandwidth is the median distance between points, and each of the others is half the one before.</summary>
    public const int Bandwidths = 4;

    // On the whole sphere these lie about 14° apart, which is near the narrowest bandwidth there.
    private const int MostPlaces = 192;

    private const int PairsOfEach = 100;

    private readonly Centres centres;
    private readonly double widest;

    private PlaceKernels(Manifold manifold, double[][] places, double widest) =>
        (Places, centres, this.widest) = (places, new(manifold, places), widest);

    public double[][] Places { get; }

    /// <summary>The features are each bandwidth's places in turn, with some padding that means nothing.</summary>
    public int Stride => centres.Padded;

    public int Length => Bandwidths * Stride;

    public static PlaceKernels Of(Manifold manifold, IReadOnlyList<Census> censuses)
    {
        // Every row has the same chance to be a candidate, and their order shows nothing of their samples.
        var share = Math.Min(1, (double)Census.PreviewSize / censuses.Sum(census => census.Count));
        double[][] candidates =
        [
            .. censuses
                .SelectMany(census => census.Sightings.Take((int)Math.Round(share * census.Count)))
                .Select(each => each.Point)
                .OrderBy(point =>
                    point.Aggregate(0UL, (hash, part) => SplitMix.Scramble(hash + BitConverter.DoubleToUInt64Bits(part)))
                ),
        ];
        var all = new Centres(manifold, candidates);
        double[] Squares(double[] point)
        {
            var squares = new double[all.Padded];
            all.Squares(point, squares);
            return squares[..candidates.Length];
        }
        // Distances under about 0.0001° are rounding.
        const double Same = 1e-12;
        double[] apart =
        [
            .. candidates.Take(PairsOfEach).SelectMany(point => Squares(point).Take(PairsOfEach)).Where(square => square > Same),
        ];
        Array.Sort(apart);

        // Each place is the candidate furthest from those before it.
        var (places, gaps) = (new List<double[]> { candidates[0] }, Squares(candidates[0]));
        while (places.Count < MostPlaces && gaps.Max() > Same)
        {
            places.Add(candidates[Array.IndexOf(gaps, gaps.Max())]);
            var squares = Squares(places[^1]);
            for (var i = 0; i < gaps.Length; i++)
            {
                gaps[i] = Math.Min(gaps[i], squares[i]);
            }
        }
        return new(manifold, [.. places], apart.Length == 0 ? 1 : Math.Sqrt(apart[apart.Length / 2]));
    }

    /// <summary>In radians.</summary>
    public double Bandwidth(int index) => widest / (1 << index);

    public void Features(double[] point, Span<double> features)
    {
        // Beyond this exponent the narrowest kernel would be a subnormal number, which is slow.
        const double Furthest = 10;
        centres.Squares(point, features);
        for (var start = 0; start < Stride; start += Vector<double>.Count)
        {
            var exponent = new Vector<double>(features[start..]) * (0.5 / (widest * widest));
            var kernel = Vector.Exp(-Vector.Min(exponent, new(Furthest)));
            for (var index = 0; index < Bandwidths; index++)
            {
                kernel.CopyTo(features[((index * Stride) + start)..]);
                kernel *= kernel;
                kernel *= kernel;
            }
        }
    }

    private sealed class Centres
    {
        // For each factor: images x coordinates x centres.
        private readonly (int Start, double Scale, double[][][] Images)[] factors;

        public Centres(Manifold manifold, double[][] points)
        {
            Padded = (points.Length + Spans.CacheLine - 1) / Spans.CacheLine * Spans.CacheLine;
            double[][][] Images(Factor factor, Range span)
            {
                var equivalents = new Equivalents(new(factor));
                var images = Spans.Generate(Padded, i => equivalents.Of(points[Math.Min(i, points.Length - 1)][span]));
                return Spans.Generate(
                    images[0].Length,
                    image => PointBatch.Columns(Array.ConvertAll(images, own => own[image]), factor.Width)
                );
            }
            factors =
            [
                .. manifold.Factors.Select(
                    (factor, i) =>
                        (
                            manifold.Span(i).Start.Value,
                            2 * Math.Pow(Separations.Radius(factor), 2),
                            Images(factor, manifold.Span(i))
                        )
                ),
            ];
        }

        public int Padded { get; }

        /// <summary>Fills the start of a buffer with the squared distance from a point to each centre.</summary>
        public void Squares(double[] point, Span<double> squares)
        {
            for (var first = 0; first < Padded; first += Vector<double>.Count)
            {
                var sum = Vector<double>.Zero;
                foreach (var (start, scale, images) in factors)
                {
                    var nearest = -Vector<double>.One;
                    foreach (var image in images)
                    {
                        var cos = Vector<double>.Zero;
                        for (var axis = 0; axis < image.Length; axis++)
                        {
                            cos += new Vector<double>(image[axis], first) * point[start + axis];
                        }
                        nearest = Vector.MaxNative(nearest, cos);
                    }
                    sum += (Vector<double>.One - nearest) * scale;
                }
                sum.CopyTo(squares[first..]);
            }
        }
    }
}
