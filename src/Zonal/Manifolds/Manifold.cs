using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// Where observations lie: a circle, a sphere of any dimension, the rotations, or a product of these. A point's coordinates
/// are a unit vector for each factor in turn: (cos, sin), (x, y, z, ..) or a quaternion (w, x, y, z).
/// </summary>
public sealed record Manifold
{
    internal const int MaxFactors = 8;

    internal Manifold(params ImmutableArray<Factor> factors) => Factors = factors;

    public static Manifold Sphere { get; } = new(new SphereFactor(Convention.LonLat, IsAxial: false));

    /// <summary>With angles in degrees.</summary>
    public static Manifold Circle { get; } = new(new CircleFactor("angle", 360));

    public static Manifold Rotations { get; } = new(new RotationFactor(Symmetry.None, Symmetry.None));

    /// <summary>Such as "sphere x circle".</summary>
    public string Name => string.Join(" x ", Factors.Select(factor => factor.Name));

    public int Dimension => Factors.Sum(factor => factor.Dimension);

    /// <summary>The number of coordinates of a point.</summary>
    public int Width => Factors.Sum(factor => factor.Width);

    internal ImmutableArray<Factor> Factors { get; }

    /// <summary>Of its first ordinary sphere, if it has one.</summary>
    internal Convention Convention => Factors.OfType<SphereFactor>().FirstOrDefault()?.Convention ?? Convention.LonLat;

    /// <summary>The ordinary sphere alone, which has harmonic series, cells and faster methods.</summary>
    internal bool IsSphere => Factors is [SphereFactor];

    /// <summary>The unit vectors with so many coordinates, from 2 to 128.</summary>
    public static Manifold UnitVectors(int width) =>
        width switch
        {
            2 => Circle,
            3 => Sphere,
            > 3 and <= HypersphereFactor.MaxWidth => new(
                new HypersphereFactor([.. Enumerable.Range(1, width).Select(i => $"x{i}")], IsAxial: false)
            ),
            _ => throw new ArgumentOutOfRangeException(
                nameof(width),
                $"A unit vector has 2 to {HypersphereFactor.MaxWidth} coordinates."
            ),
        };

    public Manifold Times(Manifold other) => new([.. Factors, .. other.Factors]);

    public bool Equals(Manifold? other) => other is not null && Factors.SequenceEqual(other.Factors);

    public override int GetHashCode() => HashCode.Combine(Factors.Length, Factors[0]);

    public override string ToString() => Name;

    /// <summary>Which of a point's coordinates belong to a factor.</summary>
    internal Range Span(int factor) =>
        Factors.Take(factor).Sum(before => before.Width) is var start ? start..(start + Factors[factor].Width) : default;

    internal Fin<Unit> RequireSphere(string what) =>
        Outcomes.Require(IsSphere, $"{what} is for the sphere only, and these points lie on: {Name}");

    /// <summary>Whether a fit on this manifold has a value at points on another, however those were written.</summary>
    internal Fin<Unit> RequireSame(Manifold points) =>
        Name != points.Name
            ? Error.New($"the fit lies on: {Name}, but the points lie on: {points.Name}; read them as the fit's data were read")
        : Factors
            .Zip(points.Factors, (ours, theirs) => (ours as CircleFactor)?.Mismatch((CircleFactor)theirs))
            .OfType<string>()
            .FirstOrDefault()
            is { } mismatch
            ? Error.New(mismatch)
        : Outcomes.Done;

    /// <summary>Whether the symmetry has a meaning here.</summary>
    internal Fin<Unit> Check(Symmetry symmetry) =>
        symmetry.Factor > Factors.Length ? Error.New($"there is no factor {symmetry.Factor} in: {Name}")
        : symmetry.IsFree && !IsSphere ? Error.New($"`axis=auto` is for the sphere only; on {Name}, name the axis")
        : symmetry.Side == Side.Right && !ByFactor(symmetry).Where((_, i) => Factors[i] is RotationFactor).Contains(symmetry)
            ? Error.New("`side` is for rotations only")
        : ByFactor(symmetry)
            .Select((own, i) => own == Symmetry.None ? null : Factors[i].Refusal(own))
            .OfType<string>()
            .FirstOrDefault()
            is { } refusal
            ? Error.New(refusal)
        : Outcomes.Done;

    /// <summary>The symmetry of each factor. With no factor named, `uniform` acts on all, and another on the first that has it.</summary>
    internal Symmetry[] ByFactor(Symmetry symmetry)
    {
        var acting =
            symmetry.Factor - 1 ?? Math.Max(0, Array.FindIndex([.. Factors], factor => factor.Refusal(symmetry) is null));
        return Spans.Generate(
            Factors.Length,
            i => i == acting || (symmetry.Factor is null && symmetry.Group == SymmetryGroup.Uniform) ? symmetry : Symmetry.None
        );
    }

    /// <summary>A point moved by an element drawn uniformly from a symmetry's group.</summary>
    internal double[] Moved(Symmetry symmetry, double[] point, SplitMix random) =>
        [.. ByFactor(symmetry).SelectMany((own, i) => Factors[i].Moved(own, point[Span(i)], random))];

    internal Fin<double[]> Normalised(double[] point) =>
        point.Length != Width ? Error.New($"a point on {Name} has {Width} coordinates, not {point.Length}")
        : Factors.SelectMany((_, i) => Factor.Unit(point[Span(i)])).ToArray() is var unit && unit.All(double.IsFinite) ? unit
        : Error.New("a vector that is zero or not finite has no direction");

    internal double[] Uniform(SplitMix random) => [.. Factors.SelectMany(factor => factor.Uniform(random))];

    /// <summary>On a product, a degree is the root sum of squares of the factors' degrees, rounded up.</summary>
    internal static int DegreeOf(int sumOfSquares) => (int)Math.Ceiling(Math.Sqrt(sumOfSquares));

    internal double Eigenvalue(int degree) => Factors is [var only] ? only.Eigenvalue(degree) : (double)degree * degree;

    /// <summary>The number of invariant functions of each degree from 0, as far as any estimate reaches.</summary>
    internal double[] Dimensions(Symmetry symmetry)
    {
        var (own, broken) = (ByFactor(symmetry), symmetry.BrokenTo + 1);
        var invariant = ByDegree((i, k) => Factors[i].Count(own[i], k));
        return broken == 1 ? invariant : [.. Dimensions(Symmetry.None)[..broken], .. invariant[broken..]];
    }

    /// <summary>The same before any symmetry, even one that is imposed.</summary>
    internal double[] Multiplicities() => ByDegree((i, k) => Factors[i].Multiplicity(k));

    private double[] ByDegree(Func<int, int, double> count)
    {
        if (Factors.Length == 1)
        {
            return Spans.Generate(1 + (Dimension <= 2 ? Spectrum.MaxDegree : 1024), k => count(0, k));
        }
        const int Highest = 128;
        double[] bySquares = [1, .. new double[Highest * Highest]],
            byDegree = new double[Highest + 1];
        for (var i = 0; i < Factors.Length; i++)
        {
            var next = new double[bySquares.Length];
            for (var k = 0; k <= Highest; k++)
            {
                Spans.AddScaled(next.AsSpan(k * k), count(i, k), bySquares.AsSpan(..^(k * k)));
            }
            bySquares = next;
        }
        for (var squares = 0; squares < bySquares.Length; squares++)
        {
            byDegree[DegreeOf(squares)] += bySquares[squares];
        }
        return byDegree;
    }
}
