namespace Zonal.Data;

/// <summary>Notices orientations that were measured in another setting than the one imposed on them.</summary>
internal static class CrystalSettings
{
    // Every pair is compared under every setting, so only so many orientations are used.
    private const int MostCompared = 60;
    private const int LeastCompared = 6;

    // Without a texture, all settings give the same mean angle. A wrong setting splits one grain into several.
    private const double Closer = 1.0 / 3;

    // In degrees. Orientations that are already this close need no better setting.
    private const double LeastAngle = 5;

    public static ImmutableArray<string> Doubts(Manifold manifold, Census census)
    {
        if (manifold.Factors is not [RotationFactor rotations] || !PointGroups.SettingsOf(rotations.Crystal).Any())
        {
            return [];
        }
        double[][] some = [.. census.Sightings.Where(each => each.Weight > 0).Take(MostCompared).Select(each => each.Point)];
        if (some.Length < LeastCompared)
        {
            return [];
        }
        var imposed = MeanAngle(rotations, some);
        var (name, angle) = PointGroups
            .SettingsOf(rotations.Crystal)
            .Select(setting => (setting.Name, Angle: MeanAngle(rotations with { Crystal = setting.Group }, some)))
            .MinBy(setting => setting.Angle);
        return imposed > LeastAngle && angle < Closer * imposed
            ?
            [
                $"the orientations lie on average {Wording.Rounded(imposed, 2)}° from one another, but only {Wording.Rounded(angle, 2)}° "
                    + $"with the two-fold axis placed otherwise; unless they are twins, say `crystal=\"{name}\"`",
            ]
            : [];
    }

    private static double MeanAngle(RotationFactor rotations, double[][] points)
    {
        var equivalents = new Equivalents(new(rotations));
        var images = Array.ConvertAll(points, equivalents.Of);
        var angles =
            from i in Enumerable.Range(0, points.Length)
            from j in Enumerable.Range(0, i)
            select 2 * Math.Acos(Math.Min(1, images[i].Max(image => Numerics.Spans.Dot(image, points[j]))));
        return double.RadiansToDegrees(angles.Average());
    }
}
