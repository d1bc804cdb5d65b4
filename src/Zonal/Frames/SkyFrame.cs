namespace Zonal;

/// <summary>A frame of the sky, with the same origin and no motion, so that a change of frame is one rotation.</summary>
public enum SkyFrame
{
    /// <summary>Right ascension and declination.</summary>
    Icrs,

    /// <summary>The IAU's frame of 1958.</summary>
    Galactic,

    /// <summary>The mean ecliptic and equinox of J2000, by the IAU's model of 2006.</summary>
    Ecliptic,
}

/// <summary>The constants are those of astropy's `Galactic` and `BarycentricMeanEcliptic`.</summary>
internal static class SkyFrames
{
    private const double Milliarcsecond = 1 / 3.6e6;

    // In FK5 at J2000: the north galactic pole, and the galactic longitude of the north celestial pole.
    private const double GalacticPoleRa = 192.8594812065348;
    private const double GalacticPoleDec = 27.12825118085622;
    private const double CelestialPoleLongitude = 122.9319185680026;

    private const double Obliquity = 84381.406 / 3600;

    public static Rotation Change(SkyFrame from, SkyFrame to) =>
        from == to ? Rotation.Identity : FromIcrs(to) * FromIcrs(from).Inverse;

    private static Rotation FromIcrs(SkyFrame frame) =>
        frame switch
        {
            SkyFrame.Icrs => Rotation.Identity,
            SkyFrame.Galactic => AboutZ(180 - CelestialPoleLongitude)
                * AboutY(90 - GalacticPoleDec)
                * AboutZ(GalacticPoleRa)
                * Bias(eta: -19.9, xi: 9.1, equinox: -22.9),
            SkyFrame.Ecliptic => AboutX(Obliquity) * Bias(eta: -6.819, xi: -16.617, equinox: -14.6),
            _ => throw new ArgumentOutOfRangeException(nameof(frame)),
        };

    // From the ICRS to an equator and equinox of J2000, which are off it by these milliarcseconds.
    private static Rotation Bias(double eta, double xi, double equinox) =>
        AboutX(-eta * Milliarcsecond) * AboutY(xi * Milliarcsecond) * AboutZ(equinox * Milliarcsecond);

    // Astronomers turn the axes, which turns coordinates the other way.
    private static Rotation AboutX(double degrees) => Rotation.About(new(1, 0, 0), -degrees);

    private static Rotation AboutY(double degrees) => Rotation.About(new(0, 1, 0), -degrees);

    private static Rotation AboutZ(double degrees) => Rotation.About(Direction.North, -degrees);
}
