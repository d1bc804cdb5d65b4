namespace Zonal.Reports;

/// <summary>Places and symmetries on any manifold, in plain words.</summary>
internal static class ManifoldPhrases
{
    public static double Turn(CircleFactor circle) => circle.IsAxial ? 2 * circle.Period : circle.Period;

    public static string Unit(CircleFactor circle) =>
        Turn(circle) == 360 ? "°"
        : Math.Abs(Turn(circle) - Math.Tau) < 1e-9 ? " rad"
        : "";

    /// <summary>Torsion angles are drawn about zero, as in Ramachandran's plot, and months run from 1 to 12.</summary>
    public static double Start(CircleFactor circle) =>
        circle.Label.ToUpperInvariant() is "PHI" or "PSI" or "Φ" or "Ψ" ? -circle.Period / 2
        : Turn(circle) == 12 ? 0.5
        : 0;

    /// <summary>From an angle within the first period to the range that is drawn.</summary>
    public static double Wrapped(CircleFactor circle, double angle) =>
        angle >= Start(circle) + circle.Period ? angle - circle.Period
        : angle < Start(circle) ? angle + circle.Period
        : angle;

    public static string Amount(CircleFactor circle, double angle) =>
        Wording.Rounded(Math.Round(angle, Math.Clamp(3 - (int)Math.Log10(circle.Period), 0, 15)) + 0.0) + Unit(circle);

    public static string Angle(CircleFactor circle, double angle) => Amount(circle, Wrapped(circle, angle));

    public static string Noun(Manifold manifold, int factor) =>
        manifold.Factors[factor] switch
        {
            CircleFactor circle => circle.Label,
            var other => (other is RotationFactor ? "the rotation" : "the direction")
                + (manifold.Factors.Count(each => each.GetType() == other.GetType()) > 1 ? $" in factor {factor + 1}" : ""),
        };

    /// <summary>What the observations are, as a title.</summary>
    public static string Plural(Manifold manifold) =>
        manifold.Factors switch
        {
            [RotationFactor] => "Rotations",
            [HypersphereFactor] => "Unit vectors",
            var factors when factors.All(factor => factor is CircleFactor) => "Angles",
            _ => $"Points on {manifold.Name}",
        };

    public static string Place(Manifold manifold, double[] point, IEnumerable<int>? factors = null) =>
        string.Join(
            ", ",
            (factors ?? Enumerable.Range(0, manifold.Factors.Length)).Select(i =>
                Place(manifold.Factors[i], point[manifold.Span(i)])
            )
        );

    /// <summary>Completes "the distribution".</summary>
    public static string Predicate(Symmetry symmetry, Manifold manifold)
    {
        var acting = Array.IndexOf(manifold.ByFactor(symmetry), symmetry);
        return manifold.Factors.Length == 1 || (symmetry.Name == "uniform" && symmetry.Factor is null)
                ? $"is {Property(symmetry, manifold.Factors[acting])}"
            : symmetry.Name == "uniform" ? $"does not depend on {Noun(manifold, acting)}"
            : $"is, in {Noun(manifold, acting)}, {Property(symmetry, manifold.Factors[acting])}";
    }

    private static string Property(Symmetry symmetry, Factor factor) =>
        (factor, symmetry.Name) switch
        {
            (SphereFactor sphere, _) => Phrases.Property(symmetry, sphere.Convention),
            (_, "uniform") => "the same everywhere",
            (CircleFactor circle, "mirror") => Mirrored(symmetry, circle),
            (CircleFactor circle, "antipodal") => Repeated(circle, 2),
            (CircleFactor circle, ['c', ..]) => Repeated(circle, symmetry.Group.Elements.Length),
            (CircleFactor circle, _) =>
                $"{Repeated(circle, symmetry.Group.Elements.Length / 2)} and {Mirrored(symmetry, circle)}",
            (RotationFactor, _) => Phrases.Property(symmetry, Convention.LonLat, InFrame(symmetry)),
            _ => Phrases.Property(
                symmetry,
                Convention.LonLat,
                symmetry.AxisVector.IsEmpty ? $"the {((HypersphereFactor)factor).Labels[^1]} axis" : Vector(symmetry.AxisVector)
            ),
        };

    private static string Mirrored(Symmetry symmetry, CircleFactor circle) =>
        $"its own mirror image about {Amount(circle, symmetry.AxisVector is [var angle] ? angle : 0)}";

    private static string Repeated(CircleFactor circle, int fold) => $"the same every {Amount(circle, circle.Period / fold)}";

    private static string InFrame(Symmetry symmetry) =>
        (symmetry.Side == Side.Left ? "the fixed frame's " : "the body's ")
        + symmetry.Axis switch
        {
            { Z: > 1 - 1e-12 } => "z axis",
            { X: > 1 - 1e-12 } => "x axis",
            { Y: > 1 - 1e-12 } => "y axis",
            var axis => $"axis {Vector(SphereFactor.Vector(axis))}",
        };

    private static string Place(Factor factor, double[] point) =>
        factor switch
        {
            CircleFactor circle => $"{circle.Label} {Angle(circle, circle.AngleOf(point[0], point[1]))}",
            SphereFactor sphere when new Direction(point[0], point[1], point[2]) is var direction => Phrases.Place(
                sphere.IsAxial ? direction.AsAxis : direction,
                sphere.Convention
            ),
            RotationFactor rotations => Bunge(RotationFactor.Of(point))
                + (rotations.Crystal == Symmetry.None && rotations.Specimen == Symmetry.None ? "" : " and their equivalents"),
            _ => Vector(point),
        };

    // Rz(α) Ry(β) Rz(γ) is Rz(α + 90°) Rx(β) Rz(γ - 90°).
    private static string Bunge(Rotation turn)
    {
        static string Degrees(double angle) => $"{Wording.Exact(Math.Round(Direction.Wrapped(double.RadiansToDegrees(angle))))}°";
        var (alpha, beta, gamma) = turn.Euler;
        return $"Bunge angles ({Degrees(alpha + (Math.PI / 2))}, {Degrees(beta)}, {Degrees(gamma - (Math.PI / 2))})";
    }

    private static string Vector(IReadOnlyList<double> parts) =>
        $"({string.Join(", ", parts.Take(12).Select(part => Wording.Exact(Math.Round(part, 2) + 0.0)))}{(parts.Count > 12 ? ", .." : "")})";
}
