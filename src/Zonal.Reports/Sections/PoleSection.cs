using Zonal.Data;

namespace Zonal.Reports;

internal static class PoleSection
{
    public static Fin<Section> Of(PoleMaps maps)
    {
        var peaks = maps.Poles.Select((each, i) => $"{Wording.Rounded(maps.Densities[i].Values.Max(), 3)} for {each.Name}");
        var answer = $"In multiples of uniform, the pole figures peak at {string.Join(", ", peaks)}.";
        return TableSection
            .Rows("The poles in the crystal's Cartesian frame, and their peaks.", PoleTables.Summary(maps))
            .Map(listing => new Section("Pole figures", answer, [.. PoleFigures.Of(maps)]) { Answer = answer, Listings = [listing] });
    }
}
