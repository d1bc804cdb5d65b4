namespace Zonal.Tests;

internal static class Sites
{
    public static SiteSet Line(params double[] places) =>
        SiteSet.Of(new Domain.Flat(["x"]), [.. places.Select(x => new Site(x))]);

    public static SiteSet Even(int count) => Line(Domain.Flat.Spaced(-1, 1, count));

    public static SiteSet Plane(int count, int seed)
    {
        var random = new Random(seed);
        return SiteSet.Of(
            new Domain.Flat(["x", "y"]),
            [.. Enumerable.Range(0, count).Select(_ => new Site(random.NextDouble(), random.NextDouble()))]
        );
    }

    public static SiteSet Sphere(int count, int seed, bool axial = false) =>
        SiteSet.Of(
            new Domain.Sphere(Convention.LonLat, axial),
            [
                .. Plane(count, seed)
                    .Sites.Select(site =>
                        Site.Of(Direction.FromLonLat(360 * site.X, double.RadiansToDegrees(Math.Asin((2 * site.Y) - 1))))
                    ),
            ]
        );

    public static SiteSet Valued(this SiteSet sites, Func<Site, double> function) =>
        sites with
        {
            Values = [.. sites.Sites.Select(function)],
        };
}
