using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Points, 33)]
internal static class VirtualPolesStage
{
    public static readonly Parameter<string> Lon = Parameter.Column("siteLon", "Each row's site: its longitude, eastward.").Optional();

    public static readonly Parameter<string> Lat = Parameter.Column("siteLat", "Its latitude.").Optional();

    public static readonly Parameter<Direction> Site = Parameter
        .Of("site", AxisType.Direction3, "In place of the columns: one site for all rows, as [lon, lat].")
        .Optional();

    private static readonly Parameter<AngleUnit> SiteUnit = Parameter
        .Choice<AngleUnit>("unit", "Of the sites' columns. Degrees by default, with a warning if they look like radians.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("virtualPoles", "Turns magnetic directions into virtual geomagnetic poles.")
        .Explained(
            "Each is the pole of the geocentric dipole that has that direction at the site, as `lon` and `lat`. "
                + "A reversed direction gives the opposite pole, so `flip` first. `describe` then gives the mean pole, with K "
                + "as `k` and A95 as `alpha95`. A row whose site is missing is left out and counted in a warning.",
            "read \"sites.csv\" |> directions declination=dec inclination=inc |> flip |> virtualPoles siteLon=lon siteLat=lat"
        )
        .With(Site, Lon, Lat, SiteUnit)
        .Requiring(Check)
        .Taking<Points, Points>(Kinds.Points, Run) with
    {
        IsLazy = true,
        IsRowwise = true,
    };

    /// <exception cref="ArgumentException">The columns are not an east longitude and a north latitude.</exception>
    public static IEnumerable<Argument?> Of(DirectionColumns sites) =>
        sites.Convention == Convention.LonLat && sites.West != true && sites.South != true
            ? [Lon.Is(sites.Columns[0]), Lat.Is(sites.Columns[1]), SiteUnit.Maybe(sites.Unit)]
            : throw new ArgumentException("Sites are given by `LonLat`, eastward and northward.", nameof(sites));

    private static Fin<Unit> Check(Arguments arguments) =>
        arguments.Has(Site) && !new Parameter[] { Lon, Lat, SiteUnit }.Any(arguments.Has) ? Outcomes.Done
        : !arguments.Has(Site) && arguments.Has(Lon) && arguments.Has(Lat) ? SourceTable.Require(arguments)
        : Error.New("`virtualPoles` takes either the columns `siteLon= siteLat=`, or one `site=[lon, lat]`");

    private static Fin<Points> Run(Points points, Call call)
    {
        if (points.Convention != Convention.Magnetic)
        {
            return Error.New("`virtualPoles` is for magnetic directions; read them with `declination= inclination=`");
        }
        if (call.Has(Site))
        {
            return points.VirtualPoles(call.Get(Site));
        }
        var columns = DirectionColumns.LonLat(call.Get(Lon), call.Get(Lat)) with { Unit = call.Maybe(SiteUnit) };
        return RowAngles.Sites(points, SourceTable.Rows(call), columns).Bind(GeomagneticPoles.VirtualPoles);
    }
}

public static partial class Pipeline
{
    /// <summary>With each row's site from columns of the points' own table. Only their names and unit are used.</summary>
    /// <exception cref="ArgumentException">The columns are not an east longitude and a north latitude.</exception>
    public static IPipeline<Points> VirtualPoles(this IPipeline<Points> points, DirectionColumns sites) =>
        points.Then<Points>(VirtualPolesStage.Declaration, VirtualPolesStage.Of(sites));

    /// <summary>With one site for all rows.</summary>
    public static IPipeline<Points> VirtualPoles(this IPipeline<Points> points, Direction site) =>
        points.Then<Points>(VirtualPolesStage.Declaration, VirtualPolesStage.Site.Is(site));
}
