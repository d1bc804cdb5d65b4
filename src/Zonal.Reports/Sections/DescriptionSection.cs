using Zonal.Data;

namespace Zonal.Reports;

internal static class DescriptionSection
{
    public static Fin<Section> Of(Description summary) =>
        TableSection
            .Figures("Summary", StatisticsTables.Summary(summary))
            .Map(figures => new Section(
                summary.IsAxial ? "Mean axis" : "Mean direction",
                $"{Phrases.Observations(summary.Census)}. {Answer(summary)}{Fabric(summary)}",
                [.. Maps(summary)]
            )
            {
                Answer = Answer(summary),
                Listings = [figures],
            });

    private static string Answer(Description summary)
    {
        var noun =
            summary.Convention.IsPlane ? "plane"
            : summary.IsAxial ? "axis"
            : "direction";
        if (summary.Mean is not { } mean)
        {
            return $"The observations balance out, and have no mean {noun}.";
        }
        var concentration = double.IsFinite(summary.Concentration)
            ? $" ({(summary.IsAxial ? "Watson's κ" : "Fisher's k")} = {Wording.Rounded(summary.Concentration, 3)})"
            : "";
        var cone =
            double.IsNaN(summary.Alpha95) ? "; there are too few observations for a confidence cone"
            : summary.Alpha95 >= 90 ? ", but the observations are too scattered to fix it"
            : $", to within {Wording.Rounded(summary.Alpha95, 2)}° with 95% confidence";
        return $"The mean {noun} is {Phrases.Place(mean, summary.Convention)}{cone}{concentration}.";
    }

    private static string Fabric(Description summary) =>
        double.IsFinite(summary.Shape) && double.IsFinite(summary.Strength)
            ? $" Woodcock's shape is {Wording.Rounded(summary.Shape, 3)}, nearer a {(summary.Shape > 1 ? "cluster than a girdle" : "girdle than a cluster")}, and the strength is {Wording.Rounded(summary.Strength, 3)}."
            : "";

    private static IEnumerable<Figure> Maps(Description summary) =>
        new SphereField("", summary.Convention, summary.IsAxial) { Census = summary.Census }
            .Maps(globe: false)
            .Where(map => map.Kind == "hemisphere")
            .Select((map, i) => summary.Mean is { } mean ? Marked(map, mean, summary.Alpha95, explained: i == 0) : map);

    // The first place is the mean; the rest go round its cone.
    private static Figure Marked(Figure map, Direction mean, double cone, bool explained)
    {
        Direction[] places =
        [
            mean,
            .. Enumerable
                .Range(0, double.IsNaN(cone) ? 0 : 181)
                .Select(i => mean.Carry(Direction.FromLonLat(2 * i, Math.Max(-90, 90 - cone)))),
        ];
        var data = map.Data.DeepClone().AsObject();
        (data["lon"], data["lat"]) = (
            Figure.Numbers(places.Select(place => place.Longitude)),
            Figure.Numbers(places.Select(place => place.Latitude))
        );
        return map with
        {
            Kind = "meanHemisphere",
            Data = data,
            Caption = map.Caption + (explained ? " The diamond is the mean, and the ring its 95% confidence cone." : ""),
        };
    }
}
