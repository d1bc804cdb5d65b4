namespace Zonal;

/// <summary>The attitude of a bed, in degrees. A dip above 90 is that of an overturned bed.</summary>
/// <param name="DipDirection">The bearing of the side that went down. An overturned bed now slopes the opposite way.</param>
/// <param name="Dip">How far the bed has turned from the horizontal, from 0 to 180.</param>
public readonly record struct Bedding(double DipDirection, double Dip)
{
    internal const double MostDip = 180;

    /// <summary>By the right-hand rule: the bed dips to the right of its strike.</summary>
    public static Bedding OfStrike(double strike, double dip) => new(strike + 90, dip);

    /// <summary>About the strike, with x north, y east and z down. At 100 percent the bed is level and the right way up.</summary>
    internal Rotation Unfolding(double percent) =>
        Rotation.About(Direction.FromLonLat(DipDirection - 90, 0), -Dip * percent / 100);

    /// <summary>From a row of <see cref="PairedRows"/>.</summary>
    internal static Bedding Of(PointBatch paired, int row) => new(paired.Coordinates[^2][row], paired.Coordinates[^1][row]);

    internal static Fin<PairedRows> Beside(Points points, IEnumerable<Bedding> beds)
    {
        Bedding[] all = [.. beds];
        var bad = Array.FindIndex(all, bed => !(double.IsFinite(bed.DipDirection) && bed.Dip is >= 0 and <= MostDip));
        return bad >= 0
            ? Error.New($"the bed at index {bad} needs a finite dip direction, and a dip from 0 to 180")
            : PairedRows.Of(points, "the list of beds", [.. all.Select(bed => new[] { bed.DipDirection, bed.Dip })], width: 2);
    }
}
