namespace Zonal.Data;

/// <summary>Pole figures as flat tables.</summary>
internal static class PoleTables
{
    public static Table Summary(PoleMaps maps)
    {
        var peaks = maps.Poles.Select((_, i) => maps.Map(i).MaxBy(node => node.Density)).ToArray();
        var isAxial = ((RotationFactor)maps.Fit.Manifold.Factors[0]).Crystal != Symmetry.None;
        var places = Array.ConvertAll(peaks, peak => isAxial ? peak.Node.AsAxis : peak.Node);
        return Table.Of(
            Column.Of("pole", maps.Poles.Select(each => each.Name)),
            Column.Of("crystal_x", maps.Poles.Select(each => each.Pole.X)),
            Column.Of("crystal_y", maps.Poles.Select(each => each.Pole.Y)),
            Column.Of("crystal_z", maps.Poles.Select(each => each.Pole.Z)),
            Column.Of("peak", peaks.Select(peak => peak.Density)),
            Column.Of("peak_lon", places.Select(place => place.Longitude)),
            Column.Of("peak_lat", places.Select(place => place.Latitude))
        );
    }

    public static Table Grid(PoleMaps maps)
    {
        var shares = BumpMap.Lattice.Shares();
        Column[] places = [.. PlaceColumns.Of(Manifold.Sphere, BumpMap.Lattice)];
        return Grouping.Stack([
            .. maps.Poles.Select(
                (each, i) =>
                    (
                        new GroupKey([Column.Of("pole", [each.Name])]),
                        Table.Of([.. places, Column.Of("density", maps.Densities[i].Values), Column.Of("share", shares)])
                    )
            ),
        ]);
    }
}
