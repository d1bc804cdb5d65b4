namespace Zonal;

/// <summary>How the rings of a grid are spaced.</summary>
public enum RingSpacing
{
    /// <summary>Equal steps in latitude.</summary>
    Angle,

    /// <summary>Equal areas.</summary>
    Area,
}

/// <summary>
/// Rings from the north pole and sectors from longitude 0 eastward, both numbered from 0. Cells are half-open, and
/// the south pole joins the last ring.
/// </summary>
public sealed record CellGrid(int Rings, int Sectors, RingSpacing Spacing = RingSpacing.Angle)
{
    internal const int MaxSide = 2000;
    internal const int MaxCells = 1_000_000;

    // Catalogues round their angles, so a point this close below an edge was meant to be on it.
    private const double EdgeRadians = 1e-12;

    public int Count => Rings * Sectors;

    /// <summary>Ring times sectors, plus sector.</summary>
    public int CellOf(Direction point)
    {
        Span<double> angles = [0, 0];
        Numerics.Angles.OfVectors([point.X], [point.Y], [point.Z], angles[..1], angles[1..]);
        return CellAt(angles[0], angles[1]);
    }

    /// <summary>In radians, with the longitude from -π to π.</summary>
    internal int CellAt(double colatitude, double longitude)
    {
        (colatitude, longitude) = (colatitude + EdgeRadians, longitude + EdgeRadians);
        var down = Spacing == RingSpacing.Angle ? colatitude / Math.PI : (1 - Math.Cos(colatitude)) / 2;
        var around = (longitude / Math.Tau) - Math.Floor(longitude / Math.Tau);
        return (Math.Min((int)(down * Rings), Rings - 1) * Sectors) + Math.Min((int)(around * Sectors), Sectors - 1);
    }

    /// <summary>The share of the sphere that one cell of a ring covers.</summary>
    public double Share(int ring) =>
        Math.Sin((Edge(ring + 1) + Edge(ring)) / 2) * Math.Sin((Edge(ring + 1) - Edge(ring)) / 2) / Sectors;

    /// <summary>The point halfway across a cell in longitude and in the rings' spacing.</summary>
    public Direction Centre(int ring, int sector) =>
        Direction.FromLonLat(360 * (sector + 0.5) / Sectors, 90 - (Edge(ring + 0.5) / Math.PI * 180));

    /// <summary>The colatitude, in radians, at which a ring begins.</summary>
    internal double Edge(double ring) =>
        Spacing == RingSpacing.Angle ? Math.PI * ring / Rings : 2 * Math.Asin(Math.Sqrt(ring / Rings));

    internal Fin<Unit> Check() =>
        Outcomes.Require(
            Rings is >= 1 and <= MaxSide && Sectors is >= 1 and <= MaxSide && Count <= MaxCells,
            $"{Rings} x {Sectors} cells are outside the limits: 1 to {MaxSide} rings and sectors, and {Wording.Grouped(MaxCells)} cells in all"
        );
}
