using Zonal.Numerics;

namespace Zonal.Reports;

/// <summary>Pictures of compared samples, and of where their densities differ.</summary>
internal static class DifferenceFigures
{
    private const int Sectors = 240;
    private const int MostSamplesShown = 6;

    public static IEnumerable<Figure> Of(SampleComparison result) =>
        result.Manifold.Factors switch
        {
            [SphereFactor sphere] => OnSphere(result, sphere),
            [CircleFactor circle] => [OnCircle(result, circle)],
            _ => [],
        };

    private static string Meaning(SampleComparison result) =>
        result.Samples is [var first, var second]
            ? $"The difference in standard errors: positive where \"{first.Name}\" is denser, and negative where \"{second.Name}\" is."
            : "The root of the chi-square between the samples.";

    private static bool IsSignificant(DensityDifference place) => place.PValue <= SampleComparison.Level;

    private static Figure OnCircle(SampleComparison result, CircleFactor circle)
    {
        double Angle(DensityDifference place) => circle.AngleOf(place.Place[0], place.Place[1]);
        Series Dots(string name, int colour, bool isSignificant)
        {
            var places = result.Map.Where(place => IsSignificant(place) == isSignificant).ToArray();
            return new(name, Mark.Dots, colour, places.Select(Angle), places.Select(place => place.Score));
        }
        return Figure.Chart(
            "Where the densities differ",
            $"{Meaning(result)} Significance is corrected for all the places.",
            new(circle.Label),
            new("Score"),
            Dots("Not significant", -1, isSignificant: false),
            Dots("Significant", 0, isSignificant: true)
        );
    }

    private static IEnumerable<Figure> OnSphere(SampleComparison result, SphereFactor sphere)
    {
        // A stereonet shows one hemisphere, so each that holds points gets its own.
        var heights = result.Map.Select(place => place.Place[2]).ToArray();
        var hasUpper = sphere is { Convention.IsGeological: true, IsAxial: false } && heights.Any(z => z < 0);
        var hasLower = !hasUpper || heights.Any(z => z >= 0);
        IEnumerable<Figure> Views(SphereField field, string title, string caption)
        {
            Figure[] views =
            [
                .. hasLower ? [field.WholeSphere(title)] : Array.Empty<Figure>(),
                .. hasUpper ? [field.Upper(title)] : Array.Empty<Figure>(),
            ];
            return views.Select(view => view with { Caption = $"{view.Caption} {caption}" });
        }
        var empty = new SphereField("Score", sphere.Convention, sphere.IsAxial);
        var samples = result.Samples.Length <= MostSamplesShown ? result.Samples : [];
        var dots = samples.SelectMany(sample =>
        {
            var field = empty with { Census = sample.Census };
            return Views(field, $"Sample: {sample.Name}", field.Legend);
        });
        // Less than a standard error everywhere is nothing to draw, and may be only rounding.
        if (result.Map.All(place => Math.Abs(place.Score) < 1))
        {
            return dots;
        }

        var nearest = NearestPlaces(result.Map, sphere.IsAxial);
        var scores = empty with
        {
            Values = Array.ConvertAll(nearest, place => place?.Score ?? 0),
            Sectors = Sectors,
            Unseen = Array.ConvertAll(nearest, place => place is null),
            IsStepped = true,
            IsSigned = result.Samples.Length == 2,
        };
        var significant = scores with { Unseen = Array.ConvertAll(nearest, place => place is null || !IsSignificant(place)) };
        return
        [
            .. dots,
            .. result.Map.Any(IsSignificant)
                ? Views(
                    significant,
                    "Where the densities differ",
                    $"{Meaning(result)} Grey has no significant difference, after correction for all the places."
                )
                : Views(scores, "Differences in density, none significant", $"{Meaning(result)} Grey is far from the points."),
        ];
    }

    // For each node of the map, the nearest tested place; null if none is within twice the narrowest bandwidth.
    private static DensityDifference?[] NearestPlaces(ImmutableArray<DensityDifference> map, bool isAxial)
    {
        const int Rings = (Sectors / 2) + 1;
        const double Step = 360.0 / Sectors;
        Direction[] places = [.. map.Select(each => new Direction(each.Place[0], each.Place[1], each.Place[2]))];
        var reach = double.CosPi(Math.Max(Step, 2 * map.Min(each => each.Bandwidth)) / 180);
        DensityDifference? Nearest(int index)
        {
            var node = Direction.FromLonLat(index % Sectors * Step, 90 - (index / Sectors * Step));
            var (best, closest) = (-1, reach);
            for (var i = 0; i < places.Length; i++)
            {
                var cos = isAxial ? Math.Abs(node.Dot(places[i])) : node.Dot(places[i]);
                (best, closest) = cos > closest ? (i, cos) : (best, closest);
            }
            return best < 0 ? null : map[best];
        }
        return Spans.Generate(Rings * Sectors, Nearest);
    }
}
