using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>
/// Generalised Procrustes analysis (Gower 1975) of signatures: each is laid on the mean, and the mean is taken again. The shapes
/// are first ranked by what rotation does not change, so neither their order nor their poses enter.
/// </summary>
internal static class Procrustes
{
    /// <summary>
    /// A larger archive's mean is that of so many shapes. Its error is then a twentieth of their spread, which hardly moves a pose.
    /// </summary>
    public const int MostShapes = 500;

    // The iteration can end at a local optimum, so a few first means are tried on a part of the archive.
    private const int PilotShapes = 40;
    private const int Seeds = 3;

    private const int MostSearches = 5;
    private const int MostRefinements = 30;
    private const double SettledShift = 1e-7;
    private const double LeastGain = 1e-9;

    /// <summary>The places of the shapes that make the mean come first. A new or edited shape leaves the others' order alone.</summary>
    public static int[] SamplingOrder(IEnumerable<string> names) =>
        [
            .. names
                .Select(name => name.Aggregate(0UL, (hash, letter) => SplitMix.Scramble(hash ^ letter)))
                .Index()
                .OrderBy(entry => entry.Item)
                .Select(entry => entry.Index),
        ];

    /// <summary>The mean in its own principal axes. If shapes may be reflected, it has the hand of most of them.</summary>
    public static PoseSignature Mean(IReadOnlyList<PoseSignature> shapes, bool mayReflect)
    {
        var ranked = MostTypicalFirst(shapes);
        var pilot = Spread(ranked, PilotShapes);
        var mean = Spread(pilot, Seeds)
            .Select(seed => Iterate(pilot, seed, mayReflect))
            .Aggregate((first, later) => later.Overlap > first.Overlap + LeastGain ? later : first)
            .Mean;
        return pilot.Length == ranked.Length ? mean : Iterate(ranked, mean, mayReflect).Mean;
    }

    private static PoseSignature[] Spread(PoseSignature[] ranked, int most)
    {
        var count = Math.Min(most, ranked.Length);
        return Spans.Generate(count, i => ranked[(int)((long)i * ranked.Length / count)]);
    }

    private static PoseSignature[] MostTypicalFirst(IReadOnlyList<PoseSignature> shapes)
    {
        var amplitudes = shapes.Select(Amplitudes).ToArray();
        var medians = Spans.Generate(
            amplitudes[0].Length,
            j => amplitudes.Select(row => row[j]).Order().ElementAt(shapes.Count / 2)
        );
        return
        [
            .. Enumerable
                .Range(0, shapes.Count)
                .OrderBy(i => FeatureRows.SquaredDistance(amplitudes[i], medians))
                .Select(i => shapes[i]),
        ];
    }

    private static double[] Amplitudes(PoseSignature shape)
    {
        const int Shells = PoseSignature.Shells;
        var squares = new double[(PoseSignature.Degree + 1) * Shells];
        for (var i = 0; i < PoseSignature.Length; i++)
        {
            squares[(HarmonicIndex.Degree(i / Shells) * Shells) + (i % Shells)] += shape.Values[i] * shape.Values[i];
        }
        return Array.ConvertAll(squares, Math.Sqrt);
    }

    // A search from all the starts lets shapes change sides; the cheap refinements between searches settle the mean.
    private static (PoseSignature Mean, double Overlap) Iterate(PoseSignature[] shapes, PoseSignature mean, bool mayReflect)
    {
        var overlap = double.NegativeInfinity;
        for (var round = 0; round < MostSearches; round++)
        {
            var search = new PoseSearch(mean);
            var poses = Workers.Map(shapes, shape => search.Best(shape, mayReflect));
            if (poses.Average(pose => pose.Overlap) < overlap + LeastGain)
            {
                break;
            }
            poses = Settled(shapes, poses, mean);
            (mean, overlap) = (InPrincipalAxes(shapes, InCommonerHand(poses)), poses.Average(pose => pose.Overlap));
        }
        return (mean, overlap);
    }

    private static PoseMatch[] Settled(PoseSignature[] shapes, PoseMatch[] poses, PoseSignature mean)
    {
        for (var round = 0; round < MostRefinements; round++)
        {
            var next = Average(shapes, poses);
            if (FeatureRows.SquaredDistance(next, mean.Values) < SettledShift * SettledShift)
            {
                break;
            }
            mean = mean with { Values = next };
            var (search, last) = (new PoseSearch(mean), poses);
            poses = Workers.Map(shapes.Length, i => search.Refine(shapes[i], last[i]));
        }
        return poses;
    }

    private static PoseMatch[] InCommonerHand(PoseMatch[] poses) =>
        2 * poses.Count(pose => pose.IsInverted) > poses.Length
            ? Array.ConvertAll(poses, pose => pose with { IsInverted = !pose.IsInverted })
            : poses;

    private static double[] Average(PoseSignature[] shapes, PoseMatch[] poses)
    {
        var sum = new double[PoseSignature.Length];
        for (var i = 0; i < shapes.Length; i++)
        {
            Spans.AddScaled(sum, 1, PoseSearch.Posed(shapes[i], poses[i]));
        }
        Spans.Scale(sum, 1 / Math.Sqrt(Spans.SumOfSquares(sum)));
        return sum;
    }

    // The second moments are the mean of the shapes' own, at unit size. Each shape's skewnesses vote for the signs.
    private static PoseSignature InPrincipalAxes(PoseSignature[] shapes, PoseMatch[] poses)
    {
        var axes = (
            from i in Enumerable.Range(0, shapes.Length)
            from axis in Enumerable.Range(0, 3)
            let own = shapes[i].Frame
            select new PosedAxis(
                (poses[i].IsInverted ? -1 : 1) * PrincipalFrame.Turned(poses[i].Turn, PrincipalFrame.Units[axis]),
                Math.Pow(own.Spreads[axis] / own.Gyration, 2) / shapes.Length,
                own.Skews[axis] / shapes.Length
            )
        ).ToArray();
        var units = PrincipalFrame.Units;
        var inertia = Inertia.Of(
            Spans.Generate(9, i => axes.Sum(axis => axis.Variance * axis.Along.Dot(units[i / 3]) * axis.Along.Dot(units[i % 3])))
        );
        var frame = PrincipalFrame.Of(
            inertia,
            Array.ConvertAll(inertia.Axes, along => axes.Sum(axis => axis.Skew * Math.Pow(axis.Along.Dot(along), 3)))
        );
        return new(
            SignatureTurns.Turned(Average(shapes, poses), frame.Turn),
            frame with
            {
                Turn = Rotation.Identity,
            },
            shapes.Any(shape => shape.IsCloud)
        );
    }

    private sealed record PosedAxis(Vec3 Along, double Variance, double Skew);
}
