using System.Runtime.CompilerServices;

namespace Zonal;

/// <summary>A triangle as seen from the centre, given by the directions of its corners.</summary>
internal readonly struct Facet
{
    /// <summary>For when a second hit does no harm: without it, a ray through a vertex may round to the outside of all its faces.</summary>
    public const double VertexSlack = 1e-14;

    private readonly Vec3 facingA;
    private readonly Vec3 facingB;
    private readonly Vec3 facingC;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Facet(Vec3 a, Vec3 b, Vec3 c)
    {
        // Neighbours get exactly opposite normals for the edge that they share, so no ray slips between them.
        var opposite = b.Cross(c);
        Volume = a.Dot(opposite);
        Sign = Math.CopySign(1, Volume);
        facingA = Sign * opposite;
        facingB = Sign * c.Cross(a);
        facingC = Sign * a.Cross(b);
    }

    /// <summary>The triple product of the three directions.</summary>
    public double Volume { get; }

    /// <summary>1 where rays leave the solid, and -1 where they enter.</summary>
    public double Sign { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsEdgeOn(double slack) => Math.Abs(Volume) <= slack / 16;

    /// <summary>The ray is the sum of the corners' directions times their shares, over the size of <see cref="Volume"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsMetBy(Vec3 ray, double slack, out Vec3 shares)
    {
        shares = new(ray.Dot(facingA), ray.Dot(facingB), ray.Dot(facingC));
        return double.MinNative(shares.X, double.MinNative(shares.Y, shares.Z)) > -slack;
    }
}
