namespace Zonal;

/// <summary>A site: X on an interval, X and Y in the plane, a unit vector on the sphere.</summary>
internal readonly record struct Site(double X, double Y = 0, double Z = 0)
{
    public Direction Direction => new(X, Y, Z);

    public static Site Of(Direction point) => new(point.X, point.Y, point.Z);
}

/// <summary>All that a local method needs to know of the space that its sites lie in.</summary>
internal abstract record Domain
{
    public abstract int Dimension { get; }

    public abstract double Distance(Site from, Site to);

    /// <summary>Coordinates about a centre, whose length is the distance.</summary>
    public abstract (double U, double V) Offset(Site centre, Site site);

    /// <summary>No two of the sites are further apart.</summary>
    public abstract double Diameter(Site[] sites);

    /// <summary>A rectangle of nodes that covers the sites, row by row.</summary>
    public abstract (Site[] Nodes, int Columns) Grid(Site[] sites);

    public abstract string Describe(Site site);

    /// <summary>An interval or the plane, with the name of each coordinate.</summary>
    public sealed record Flat(ImmutableArray<string> Names) : Domain
    {
        public override int Dimension => Names.Length;

        public static double[] Spaced(double from, double to, int count) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(i =>
                        i == 0 ? from
                        : i == count - 1 ? to
                        : ((from * (count - 1 - i)) + (to * i)) / (count - 1)
                    ),
            ];

        public override double Distance(Site from, Site to) =>
            Math.Sqrt(((to.X - from.X) * (to.X - from.X)) + ((to.Y - from.Y) * (to.Y - from.Y)));

        public override (double U, double V) Offset(Site centre, Site site) => (site.X - centre.X, site.Y - centre.Y);

        public override double Diameter(Site[] sites) => Corners(sites) is var (low, high) ? Distance(low, high) : 0;

        public override (Site[] Nodes, int Columns) Grid(Site[] sites)
        {
            var (low, high) = Corners(sites);
            var (columns, rows) = Dimension == 1 ? (201, 1) : (51, 51);
            return (
                [.. from y in Spaced(low.Y, high.Y, rows) from x in Spaced(low.X, high.X, columns) select new Site(x, y)],
                columns
            );
        }

        public override string Describe(Site site) =>
            string.Join(
                ", ",
                Names.Zip([site.X, site.Y], (name, value) => $"{Wording.Printable(name)} = {Wording.Rounded(value, 6)}")
            );

        private static (Site Low, Site High) Corners(Site[] sites) =>
            (
                new(sites.Min(site => site.X), sites.Min(site => site.Y)),
                new(sites.Max(site => site.X), sites.Max(site => site.Y))
            );
    }

    /// <summary>Geodesic distance in degrees, and azimuthal equidistant coordinates in the tangent plane.</summary>
    public sealed record Sphere(Convention Convention, bool IsAxial) : Domain
    {
        private const int GridStep = 4;

        public override int Dimension => 2;

        public override double Distance(Site from, Site to) => from.Direction.AngleTo(Facing(from, to));

        public override (double U, double V) Offset(Site centre, Site site)
        {
            var point = Facing(centre, site);
            double u = point.Dot(centre.Direction.Carry(new(1, 0, 0))),
                v = point.Dot(centre.Direction.Carry(new(0, 1, 0)));
            double sine = Math.Sqrt((u * u) + (v * v)),
                angle = Math.Atan2(sine, point.Dot(centre.Direction)) / Math.PI * 180;
            return sine > 0 ? (angle * u / sine, angle * v / sine) : (angle, 0);
        }

        public override double Diameter(Site[] sites) =>
            Math.Min(
                IsAxial ? 90 : 180,
                sites.Length > 2000 ? 2 * Reach(sites[0], sites) : sites.Max(site => Reach(site, sites))
            );

        public override (Site[] Nodes, int Columns) Grid(Site[] sites) =>
            ([.. Fit.Lattice(GridStep).Nodes.Select(node => Site.Of(node.Point))], 360 / GridStep);

        public override string Describe(Site site) =>
            $"lon {Wording.Rounded(site.Direction.Longitude)}, lat {Wording.Rounded(site.Direction.Latitude)}";

        private double Reach(Site centre, Site[] sites) => sites.Max(site => Distance(centre, site));

        private Direction Facing(Site centre, Site site) =>
            IsAxial && centre.Direction.Dot(site.Direction) < 0 ? site.Direction.Opposite : site.Direction;
    }
}

/// <summary>Sites in memory, with their rows in the input. A weight is 1 and a value NaN where none was given.</summary>
internal sealed record SiteSet(Domain Domain, Site[] Sites, double[] Weights, double[] Values, long[] Rows)
{
    public int Count => Sites.Length;

    public ImmutableArray<string> Warnings { get; init; } = [];

    public static SiteSet Of(Domain domain, Site[] sites) =>
        new(domain, sites, [.. sites.Select(_ => 1.0)], [.. sites.Select(_ => double.NaN)], [.. sites.Select((_, i) => i + 1L)]);

    public SiteSet Where(Func<int, bool> keep)
    {
        int[] kept = [.. Enumerable.Range(0, Count).Where(keep)];
        T[] Kept<T>(T[] all) => Array.ConvertAll(kept, i => all[i]);
        return this with { Sites = Kept(Sites), Weights = Kept(Weights), Values = Kept(Values), Rows = Kept(Rows) };
    }
}
