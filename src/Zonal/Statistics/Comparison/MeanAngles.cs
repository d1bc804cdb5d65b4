using MathNet.Numerics;
using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// The angle between two means. Its interval holds the lengths of all the differences that the test of the means accepts, so it
/// starts at 0 just when a common mean is accepted.
/// </summary>
internal static class MeanAngles
{
    private const int Bisections = 50;

    /// <summary>Without a bootstrap of this pair, the statistic is referred to Hotelling's law.</summary>
    public static MeanSeparation Between(
        string firstName,
        MeanInfluence? first,
        string secondName,
        MeanInfluence? second,
        WaldBootstrap? bootstrap
    )
    {
        var unknown = new MeanSeparation(firstName, secondName, double.NaN, double.NaN, double.NaN, double.NaN);
        if (first is null || second is null)
        {
            return unknown;
        }
        var manifold = first.Sample.Points.Manifold;
        var (size, unit) = (manifold.Dimension, SampleComparison.AngleUnit(manifold));
        var nearest = new Equivalents(manifold).Nearest(second.Mean, first.Mean);
        var frame = TangentFrame.Of(manifold, first.Mean, nearest);
        var angle = Math.Sqrt(Spans.SumOfSquares(frame.Offset));
        if (!first.IsClear || !second.IsClear || Math.Min(first.Sample.Units, second.Sample.Units) < size + 2)
        {
            return unknown with { Angle = unit * angle };
        }
        var own = WaldBootstrap.Whole(first.In(TangentFrame.Of(manifold, first.Mean, first.Mean)), first.Sample).Covariance;
        var other = Carried(second, nearest, frame);
        var sum = Matrix.Of(size, size, (i, j) => own[i, j] + other[i, j]);
        var eigen = SymmetricEigen.Of(WaldBootstrap.Ridged(sum, WaldBootstrap.Trace(sum)));
        var centre = eigen.Vectors * frame.Offset;
        var (critical, pValue) = bootstrap is null
            ? Hotelling(eigen, centre, (own, first), (other, second))
            : (bootstrap.Critical, bootstrap.PValue);
        var squaredAxes = Array.ConvertAll(eigen.Values, variance => critical * variance);
        var widest = Math.Sqrt(
            manifold.Factors.Sum(factor => Math.Pow(Equivalents.HasNoSign(factor) ? Separations.Radius(factor) / 2 : 1, 2))
        );
        var (lower, upper) = (pValue > SampleComparison.Level ? 0 : Nearest(centre, squaredAxes), Furthest(centre, squaredAxes));
        return new(firstName, secondName, unit * angle, unit * lower, unit * Math.Min(upper, Math.PI * widest), pValue)
        {
            CriticalAngle = unit * Math.Min(Math.Sqrt(squaredAxes[^1]), Math.PI * widest),
        };
    }

    public static double TailOfF(double ratio, double above, double below) =>
        Math.Max(
            WeightedChiSquare.LeastTail,
            SpecialFunctions.BetaRegularized(below / 2, above / 2, below / (below + (above * ratio)))
        );

    // The covariance of a mean in a frame at one of its equivalents. If a symmetry turned the mean there, it is taken to be round,
    // with its largest variance.
    private static Matrix Carried(MeanInfluence influence, double[] equivalent, TangentFrame frame)
    {
        var manifold = influence.Sample.Points.Manifold;
        var isSame = Enumerable
            .Range(0, manifold.Factors.Length)
            .All(i =>
                Math.Abs(Spans.Dot(equivalent.AsSpan(manifold.Span(i)), influence.Mean.AsSpan(manifold.Span(i)))) > 1 - 1e-9
            );
        var steps = influence.In(isSame ? frame : TangentFrame.Of(manifold, influence.Mean, influence.Mean));
        var covariance = WaldBootstrap.Whole(steps, influence.Sample).Covariance;
        if (isSame)
        {
            return covariance;
        }
        var largest = SymmetricEigen.Of(covariance).Values[^1];
        return Matrix.Of(covariance.Rows, covariance.Rows, (i, j) => i == j ? largest : 0);
    }

    // With the degrees of freedom of Krishnamoorthy and Yu (2004), which allow for unequal covariances.
    private static (double Critical, double PValue) Hotelling(
        SymmetricEigen sum,
        double[] centre,
        params (Matrix Covariance, MeanInfluence Influence)[] samples
    )
    {
        var size = centre.Length;
        var whitening = sum.Vectors.WithRowsScaled(Array.ConvertAll(sum.Values, variance => 1 / Math.Sqrt(variance)));
        double Term((Matrix Covariance, MeanInfluence Influence) sample)
        {
            var share = whitening * sample.Covariance * whitening.Transposed;
            return (WaldBootstrap.Trace(share * share) + Math.Pow(WaldBootstrap.Trace(share), 2))
                / (WaldBootstrap.Independent(sample.Influence.Steps, sample.Influence.Sample) - 1);
        }
        var freedom = Math.Clamp(size * (size + 1) / samples.Sum(Term), size, 1e6);
        double Tail(double statistic) => TailOfF(statistic * (freedom - size + 1) / (freedom * size), size, freedom - size + 1);
        return (
            Math.Exp(Boundary(log => Tail(Math.Exp(log)) > SampleComparison.Level, -5, 30)),
            Tail(centre.Select((part, i) => part * part / sum.Values[i]).Sum())
        );
    }

    // An ellipsoid's point nearest the origin has the coordinates c t / (t + a²), for the multiplier t that puts it on the surface.
    private static double Nearest(double[] centre, double[] squaredAxes)
    {
        double Sum(Func<double, double, double> term) => centre.Zip(squaredAxes, term).Sum();
        var t = Math.Exp(Boundary(log => Sum((c, a) => a * Math.Pow(c / (Math.Exp(log) + a), 2)) > 1, -100, 10));
        return Math.Sqrt(Sum((c, a) => Math.Pow(c * t / (t + a), 2)));
    }

    // The greatest squared length is the least of t + Σ c² t / (t - a²) over t above every a², by Lagrange duality.
    private static double Furthest(double[] centre, double[] squaredAxes)
    {
        double Sum(Func<double, double, double> term) => centre.Zip(squaredAxes, term).Sum();
        var longest = squaredAxes[^1];
        var excess = Math.Exp(Boundary(log => Sum((c, a) => a * Math.Pow(c / (Math.Exp(log) + (longest - a)), 2)) > 1, -100, 10));
        var t = longest + excess;
        return double.IsFinite(t) ? Math.Sqrt(t + Sum((c, a) => c * c * t / (excess + (longest - a)))) : double.PositiveInfinity;
    }

    // Where a condition that holds at first ceases to.
    private static double Boundary(Func<double, bool> holds, double low, double high)
    {
        for (var step = 0; step < Bisections; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = holds(middle) ? (middle, high) : (low, middle);
        }
        return high;
    }
}
