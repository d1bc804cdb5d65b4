using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// One set's density, exp(-A S - B T) over its normaliser. With y the coordinates in <see cref="Frame"/>, the losses are:
/// Fisher, S = 1 - y₀; Kent, the same with T = y₂² - y₁²; Watson, S = 1 - y₀², or y₀² for a girdle; Bingham, S = y₁² with T = y₂²,
/// or y₀² for a girdle. So the frame's first axis is a cluster's centre or a girdle's pole.
/// </summary>
internal sealed class SetLaw
{
    public SetLaw(MixtureFamily family, double[][] frame, bool isGirdle, double a, double b, LawMoments? moments = null)
    {
        (Family, Frame, IsGirdle, A, B) = (family, frame, isGirdle, a, b);
        Moments = moments ?? LawMoments.Of(family, frame.Length, isGirdle, a, b);
        Linear = family.IsEven() ? 0 : a;
        Rates = family switch
        {
            MixtureFamily.Fisher => [0],
            MixtureFamily.Kent => [0, -b, b],
            MixtureFamily.Watson => [isGirdle ? a : -a],
            _ => isGirdle ? [b, a, 0] : [0, a, b],
        };
        Constant = (family == MixtureFamily.Bingham || isGirdle ? 0 : -a) - Moments.LogNormaliser;
    }

    public MixtureFamily Family { get; }

    /// <summary>Orthonormal axes.</summary>
    public double[][] Frame { get; }

    public bool IsGirdle { get; }

    public double A { get; }

    public double B { get; }

    public LawMoments Moments { get; }

    /// <summary>The log density is Constant + Linear y₀ - Σ Rates[i] yᵢ², over as many axes as there are rates.</summary>
    public double Constant { get; }

    public double Linear { get; }

    public double[] Rates { get; }

    /// <summary>A point of highest density.</summary>
    public double[] Mode => Frame[IsGirdle ? 2 : 0];

    /// <summary>As `simulate` takes it: the factor of y₀ or of y₀², which is negative for a girdle.</summary>
    public double Kappa =>
        Family != MixtureFamily.Bingham ? (IsGirdle ? -A : A)
        : IsGirdle ? (A / 2) - B
        : (A + B) / 2;

    /// <summary>The factor of the difference between the squares of the other two coordinates.</summary>
    public double Beta =>
        Family != MixtureFamily.Bingham ? B
        : IsGirdle ? A / 2
        : (B - A) / 2;

    /// <summary>About the standard deviation across its narrowest direction, in radians of the unit vector.</summary>
    public double LeastDeviation =>
        1 / Math.Sqrt(1 + (Family.IsEven() ? 2 * Math.Max(A, B) : A + (2 * B)));

    /// <summary>A round cluster with about this standard deviation in each direction.</summary>
    public static SetLaw Round(MixtureFamily family, double[] centre, double deviation)
    {
        var rate = (family.IsEven() ? 0.5 : 1) / (deviation * deviation);
        return new(family, FrameAbout(centre), isGirdle: false, rate, family == MixtureFamily.Bingham ? rate : 0);
    }

    public static double[][] FrameAbout(double[] axis) =>
        Spans.Generate(axis.Length, i => VectorDraws.Carried(Spans.Generate(axis.Length, j => i == j ? 1.0 : 0), axis));

    /// <summary>From coordinates in the frame to the data's own.</summary>
    public double[] Placed(double[] local)
    {
        var point = new double[local.Length];
        for (var i = 0; i < local.Length; i++)
        {
            Spans.AddScaled(point, local[i], Frame[i]);
        }
        return point;
    }

    public double Rate(int axis) => axis < Rates.Length ? Rates[axis] : 0;

    public (double S, double T) Losses(double[] y) =>
        Family switch
        {
            MixtureFamily.Fisher => (1 - y[0], 0),
            MixtureFamily.Kent => (1 - y[0], (y[2] * y[2]) - (y[1] * y[1])),
            MixtureFamily.Watson => (IsGirdle ? y[0] * y[0] : 1 - (y[0] * y[0]), 0),
            _ => (y[1] * y[1], IsGirdle ? y[0] * y[0] : y[2] * y[2]),
        };

    /// <summary>Exact draws.</summary>
    public Func<SplitMix, double[]> Sampler()
    {
        if (Family == MixtureFamily.Fisher)
        {
            return random => VectorDraws.Fisher(Frame[0], A, random);
        }
        if (Family == MixtureFamily.Watson)
        {
            return VectorDraws.Watson(Frame[0], Kappa);
        }
        var bingham = VectorDraws.Bingham(Family == MixtureFamily.Bingham ? Rates : [0, (A / 2) - B, (A / 2) + B]);
        return random =>
        {
            // Kent's density is that Bingham density times exp(-A (1 - y₀)² / 2).
            while (true)
            {
                var local = bingham(random);
                if (Family == MixtureFamily.Bingham || Math.Log(random.Uniform()) < -A * Math.Pow(1 - local[0], 2) / 2)
                {
                    return Placed(local);
                }
            }
        };
    }
}
