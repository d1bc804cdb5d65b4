using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The law of greatest likelihood for one set's moments, among those that are no narrower than a floor.</summary>
internal static class LawFitting
{
    // Of 2β / κ. Above 1 Kent's density has two modes; at this value a tight set is ten times as long as wide.
    private const double MostOvalness = 0.98;

    // Of the log likelihood of one row.
    private const double Tolerance = 1e-12;
    private const int MostSteps = 40;

    // A set with more than this share of its scatter along one axis is no girdle.
    private const double SurelyCluster = 0.8;

    /// <param name="old">The law in whose frame the moments were taken.</param>
    /// <param name="mean">The weighted mean of the rows.</param>
    /// <param name="scatter">Their mean products; not read for Fisher's family.</param>
    /// <param name="floor">The least variance in any direction.</param>
    public static (SetLaw Law, bool IsAtFloor) Of(SetLaw old, double[] mean, Matrix scatter, double floor)
    {
        var (law, isAtFloor) = old.Family switch
        {
            MixtureFamily.Fisher => Fisher(mean, floor),
            MixtureFamily.Kent => Kent(mean, scatter, floor),
            MixtureFamily.Watson => Watson(SymmetricEigen.Of(scatter), floor),
            _ => Bingham(SymmetricEigen.Of(scatter), floor),
        };
        return (new(law.Family, Array.ConvertAll(law.Frame, old.Placed), law.IsGirdle, law.A, law.B, law.Moments), isAtFloor);
    }

    private static (SetLaw, bool) Fisher(double[] mean, double floor)
    {
        var (loss, least) = (1 - Math.Sqrt(Spans.SumOfSquares(mean)), (mean.Length - 1) * floor / 2);
        var held = Math.Max(loss, least);
        return (
            Solved(new(MixtureFamily.Fisher, FrameAlong(mean), false, FisherGuess(held, mean.Length), 0), held, 0),
            loss < least
        );
    }

    // Banerjee, Dhillon, Ghosh and Sra's approximation.
    private static double FisherGuess(double loss, int width) =>
        Math.Max(0, (1 - loss) * (width - Math.Pow(1 - loss, 2)) / (loss * (2 - loss)));

    private static double[][] FrameAlong(double[] mean) =>
        SetLaw.FrameAbout(Spans.SumOfSquares(mean) > 0 ? Factor.Unit(mean) : [1, .. new double[mean.Length - 1]]);

    private static (SetLaw, bool) Watson(SymmetricEigen eigen, double floor)
    {
        var (width, frame) = (eigen.Values.Length, Descending(eigen));
        var (loss, least) = (eigen.Values[..^1].Sum(), (width - 1) * floor);
        var held = Math.Max(loss, least);
        var cluster = Solved(new(MixtureFamily.Watson, frame, false, Math.Max(0, ((width - 1) / held) - width) / 2, 0), held, 0);
        if (width != 3 || eigen.Values[^1] > SurelyCluster)
        {
            return (cluster, loss < least);
        }
        var across = Math.Max(eigen.Values[0], floor);
        var girdle = Solved(
            new(MixtureFamily.Watson, [frame[2], frame[1], frame[0]], true, Math.Max(0, (1 / across) - 3) / 2, 0),
            across,
            0
        );
        return Cost(girdle, across, 0) < Cost(cluster, held, 0) ? (girdle, eigen.Values[0] < floor) : (cluster, loss < least);
    }

    private static (SetLaw, bool) Bingham(SymmetricEigen eigen, double floor)
    {
        var (frame, least, middle) = (Descending(eigen), Math.Max(eigen.Values[0], floor), Math.Max(eigen.Values[1], floor));
        var most = 1 - least - middle;
        // Woodcock's shape parameter is below 1.
        var isGirdle = most / middle < middle / least && most < SurelyCluster;
        double Guess(double variance) => Math.Max(0, (1 / variance) - (1 / most)) / 2;
        var start = new SetLaw(
            MixtureFamily.Bingham,
            isGirdle ? [frame[2], frame[1], frame[0]] : frame,
            isGirdle,
            Guess(middle),
            Guess(least)
        );
        return (Solved(start, middle, least), eigen.Values[0] < floor);
    }

    private static double[][] Descending(SymmetricEigen eigen)
    {
        var width = eigen.Values.Length;
        return Spans.Generate(width, i => Spans.Generate(width, j => eigen.Vectors[width - 1 - i, j]));
    }

    // From Kent's moment estimate, the pose and the concentrations are improved in turn.
    private static (SetLaw, bool) Kent(double[] mean, Matrix scatter, double floor)
    {
        const int MostRounds = 20;
        const double SettledGain = 1e-9;
        var frame = FrameAlong(mean);
        double Mean(int i) => Spans.Dot(frame[i], mean);
        double Product(int i, int j) =>
            Enumerable.Range(0, 9).Sum(k => frame[i][k / 3] * scatter[k / 3, k % 3] * frame[j][k % 3]);
        void Turn(int i, int j, double angle)
        {
            var (sine, cosine) = Math.SinCos(angle);
            var (first, second) = (frame[i], frame[j]);
            frame[i] = Spans.Generate(3, k => (cosine * first[k]) + (sine * second[k]));
            frame[j] = Spans.Generate(3, k => (cosine * second[k]) - (sine * first[k]));
        }
        SetLaw? law = null;
        for (var round = 1; ; round++)
        {
            Turn(1, 2, Math.Atan2(2 * Product(1, 2), Product(1, 1) - Product(2, 2)) / 2);
            var (major, minor) = (Product(1, 1), Product(2, 2));
            var s = 1 - Mean(0) + ((Math.Max(0, floor - major) + Math.Max(0, floor - minor)) / 2);
            var t = Math.Max(minor, floor) - Math.Max(major, floor);
            var ovalness = Math.Clamp(-t / (2 * s), 0, MostOvalness);
            var kappa = FisherGuess(s, 3) / (1 - (ovalness * ovalness));
            law = Solved(
                new(MixtureFamily.Kent, [.. frame], false, law?.A ?? kappa, law?.B ?? (ovalness * kappa / 2), law?.Moments),
                s,
                t
            );
            var gain = 0.0;
            for (var axis = 1; axis <= 2; axis++)
            {
                var slope = (law.A * Mean(axis)) + (2 * law.Rates[axis] * Product(0, axis));
                var bend = (law.A * Mean(0)) + (2 * law.Rates[axis] * (Product(0, 0) - Product(axis, axis)));
                var angle = slope / Math.Max(bend, Tolerance + ((1 - MostOvalness) * law.A));
                gain += slope * angle;
                Turn(0, axis, Math.Clamp(angle, -law.LeastDeviation, law.LeastDeviation));
            }
            if (gain < SettledGain || round == MostRounds)
            {
                return (law, minor < floor);
            }
        }
    }

    private static double Cost(SetLaw law, double s, double t) => (law.A * s) + (law.B * t) + law.Moments.LogNormaliser;

    // Newton's method on a convex cost, until the law's mean losses are s and t.
    private static SetLaw Solved(SetLaw law, double s, double t)
    {
        if (!law.Family.IsOval())
        {
            return AlongRay(law, 0, s, t);
        }
        var hasMetEdge = false;
        for (var step = 0; step < MostSteps; step++)
        {
            var at = law.Moments;
            var (excessS, excessT) = (at.MeanS - s, at.MeanT - t);
            var determinant = (at.VarianceS * at.VarianceT) - (at.Covariance * at.Covariance);
            var moveA = ((at.VarianceT * excessS) - (at.Covariance * excessT)) / determinant;
            var moveB = ((at.VarianceS * excessT) - (at.Covariance * excessS)) / determinant;
            if (!((moveA * excessS) + (moveB * excessT) > Tolerance))
            {
                break;
            }
            if (!hasMetEdge && IsTooOval(law.Family, law.A + moveA, law.B + moveB))
            {
                hasMetEdge = true;
                law = AlongRay(With(law, law.A, law.A * MostOvalness / 2), MostOvalness / 2, s, t);
                if (law.Moments.MeanT >= t)
                {
                    break;
                }
                continue;
            }
            if (Downhill(law, moveA, moveB, s, t) is not { } next)
            {
                break;
            }
            law = next;
        }
        return law;
    }

    // The same with B held to a multiple of A.
    private static SetLaw AlongRay(SetLaw law, double ratio, double s, double t)
    {
        for (var step = 0; step < MostSteps; step++)
        {
            var at = law.Moments;
            var excess = at.MeanS - s + (ratio * (at.MeanT - t));
            var move = excess / (at.VarianceS + (ratio * ((2 * at.Covariance) + (ratio * at.VarianceT))));
            if (!(move * excess > Tolerance) || Downhill(law, move, ratio * move, s, t) is not { } next)
            {
                break;
            }
            law = next;
        }
        return law;
    }

    private static SetLaw? Downhill(SetLaw law, double moveA, double moveB, double s, double t)
    {
        const double Shortest = 1e-3;
        for (var length = 1.0; length > Shortest; length /= 2)
        {
            var (a, b) = (Math.Max(0, law.A + (length * moveA)), Math.Max(0, law.B + (length * moveB)));
            var next = IsTooOval(law.Family, a, b) ? law : With(law, a, b);
            if (Cost(next, s, t) < Cost(law, s, t))
            {
                return next;
            }
        }
        return null;
    }

    private static bool IsTooOval(MixtureFamily family, double a, double b) =>
        family == MixtureFamily.Kent && 2 * b > MostOvalness * a * (1 + Tolerance);

    private static SetLaw With(SetLaw law, double a, double b) => new(law.Family, law.Frame, law.IsGirdle, a, b);
}
