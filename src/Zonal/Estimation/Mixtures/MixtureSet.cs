using MathNet.Numerics.Distributions;
using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>A point's likeliest set, from 1, or 0 for the background; and the probability of that.</summary>
public readonly record struct Membership(int Set, double Probability);

/// <summary>One set of a mixture. Angles are in degrees, and on the circle in the data's unit.</summary>
public sealed record MixtureSet
{
    private const double Level = 0.95;

    private MixtureSet() { }

    /// <summary>From 1, in order of falling share.</summary>
    public int Number { get; private init; }

    public MixtureFamily Family { get; private init; }

    /// <summary>Of the total weight.</summary>
    public double Share { get; private init; }

    public double ShareError { get; private init; }

    /// <summary>How many rows are likelier to be in it than in any other.</summary>
    public long Rows { get; private init; }

    /// <summary>The mean probability of those rows.</summary>
    public double Certainty { get; private init; }

    public bool IsGirdle { get; private init; }

    /// <summary>The coordinates of a cluster's centre, or of a girdle's pole.</summary>
    public ImmutableArray<double> Centre { get; private init; }

    /// <summary>Negative for a girdle.</summary>
    public double Kappa { get; private init; }

    /// <summary>The ovalness; 0 in a round family.</summary>
    public double Beta { get; private init; }

    /// <summary>In an oval family, the axis at right angles to the centre towards which the set is drawn out.</summary>
    public Direction? LongAxis { get; private init; }

    /// <summary>The longer semi-axis of the centre's 95% confidence ellipse, or off the sphere its radius. NaN if there are too few rows.</summary>
    public double MajorRadius { get; private init; }

    public double MinorRadius { get; private init; }

    /// <summary>On the sphere, the axis at right angles to the centre towards which the confidence ellipse is longest.</summary>
    public Direction? MajorAxis { get; private init; }

    internal Direction Axis => AsDirection([.. Centre]);

    /// <summary>On the sphere, points round the confidence ellipse; none if it is unknown.</summary>
    internal Direction[] Ellipse()
    {
        const int Sides = 72;
        if (MajorAxis is not { } major || double.IsNaN(MajorRadius))
        {
            return [];
        }
        var (centre, (x, y, z)) = (Axis, Axis.Cross(major));
        Direction At(int corner)
        {
            var along = double.SinPi(MajorRadius / 180) * double.CosPi(2.0 * corner / Sides);
            var across = double.SinPi(MinorRadius / 180) * double.SinPi(2.0 * corner / Sides);
            var height = Math.Sqrt(Math.Max(0, 1 - (along * along) - (across * across)));
            return new(
                (height * centre.X) + (along * major.X) + (across * x),
                (height * centre.Y) + (along * major.Y) + (across * y),
                (height * centre.Z) + (along * major.Z) + (across * z)
            );
        }
        return Spans.Generate(Sides + 1, At);
    }

    internal static MixtureSet Of(ParametricSurface surface, int set)
    {
        var (mixture, units) = (surface.Mixture, surface.Units[set]);
        var (law, manifold) = (mixture.Laws[set], mixture.Images.Manifold);
        var (dimension, first) = (manifold.Dimension, set * law.Family.Parameters(mixture.Width));
        var tilts = SymmetricEigen.Of(
            Matrix.Of(dimension, dimension, (i, j) => surface.Covariance[first + 1 + i, first + 1 + j])
        );
        var (major, minor) = SquaredRadii(tilts.Values, units);
        var scale = manifold.Factors[0] switch
        {
            RotationFactor => 2,
            CircleFactor circle => circle.Period / 360,
            _ => 1,
        };
        double Angle(double square) =>
            scale
            * double.RadiansToDegrees(
                square >= 1 && !law.Family.IsEven() ? Math.PI : Math.Asin(Math.Sqrt(Math.Clamp(square, 0, 1)))
            );
        return new()
        {
            Number = set + 1,
            Family = law.Family,
            Share = mixture.Shares[set],
            ShareError = mixture.Shares[set] * Math.Sqrt(Math.Max(0, surface.Covariance[first, first])),
            Rows = (long)surface.Rows[set + 1],
            Certainty = surface.Certainties[set + 1],
            IsGirdle = law.IsGirdle,
            Centre = [.. Standard(manifold, law)],
            Kappa = law.Kappa,
            Beta = law.Beta,
            LongAxis = law.Family.IsOval() ? AsDirection(law.Frame[law.IsGirdle ? 2 : 1]).AsAxis : null,
            MajorRadius = Angle(major),
            MinorRadius = Angle(minor),
            MajorAxis = manifold.IsSphere ? AsDirection(law.Placed([0, tilts.Vectors[1, 0], tilts.Vectors[1, 1]])).AsAxis : null,
        };
    }

    // Of sines. On the sphere it is Hotelling's region; elsewhere a ball, with Satterthwaite's degrees of freedom.
    private static (double Major, double Minor) SquaredRadii(double[] variances, double units)
    {
        if (!(units >= ParametricSurface.FewestUnits))
        {
            return (double.NaN, double.NaN);
        }
        if (variances.Length == 2)
        {
            var factor = units * (Math.Pow(1 - Level, -2 / (units - 2)) - 1);
            return (factor * variances[1], factor * variances[0]);
        }
        const double ManyUnits = 1e4;
        var total = variances.Sum();
        var df = total > 0 ? total * total / Spans.SumOfSquares(variances) : 1;
        var square = total * units / (units - 1) * FisherSnedecor.InvCDF(df, df * Math.Min(ManyUnits, units - 1), Level);
        return (square, square);
    }

    // Of the equivalent centres: an axis' usual end, or the smallest rotation.
    private static double[] Standard(Manifold manifold, SetLaw law) =>
        !manifold.IsSphere ? new Equivalents(manifold).Nearest(law.Frame[0], [1, .. new double[manifold.Width - 1]])
        : law.Family.IsEven() || Equivalents.HasNoSign(manifold.Factors[0])
            ? SphereFactor.Vector(AsDirection(law.Frame[0]).AsAxis)
        : law.Frame[0];

    private static Direction AsDirection(double[] vector) => new(vector[0], vector[1], vector[2]);
}
