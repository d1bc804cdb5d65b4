using System.Text.Json.Nodes;

namespace Zonal.Reports;

/// <summary>A named contour of a map.</summary>
internal sealed record Outline(string Name, double Threshold);

/// <summary>What a map shows: values on a grid of latitude and longitude, some points, or both.</summary>
/// <param name="Label">The colour bar's label.</param>
/// <param name="Convention">It decides which way up the maps are.</param>
/// <param name="IsAxial">Whether one hemisphere tells all.</param>
internal sealed record SphereField(string Label, Convention Convention, bool IsAxial)
{
    /// <summary>Ring by ring from pole to pole, each from longitude 0; empty for points alone.</summary>
    public double[] Values { get; init; } = [];

    public int Sectors { get; init; }

    /// <summary>For each value, whether its place was not seen; null if all were.</summary>
    public bool[]? Unseen { get; init; }

    /// <summary>Whether the values are constant within cells, and so must not be drawn as contours.</summary>
    public bool IsStepped { get; init; }

    public bool IsDensity { get; init; }

    /// <summary>Whether zero is the middle of the colour scale.</summary>
    public bool IsSigned { get; init; }

    /// <summary>Fields with the same key share a colour scale.</summary>
    public string? ScaleKey { get; init; }

    public Census? Census { get; init; }

    /// <summary>Whether the observations are left out, since their dots would cover the peaks.</summary>
    public bool HidesPoints { get; init; }

    /// <summary>Whether the observations are filled by their values.</summary>
    public bool ColoursPoints { get; init; }

    /// <summary>Whether the points are the places of counts, and not the observations themselves.</summary>
    public bool ShowsPlaces { get; init; }

    /// <summary>Whether the points are a design's, with areas that follow their weights.</summary>
    public bool SizesPoints { get; init; }

    /// <summary>For each point shown, whether it was measured before the design.</summary>
    public bool[]? Given { get; init; }

    /// <summary>Whether the colour scale starts at zero, so that values which hardly differ look alike.</summary>
    public bool FromZero { get; init; }

    public Direction? Axis { get; init; }

    /// <summary>Of the axis' 95% cone, in degrees.</summary>
    public double? AxisRadius { get; init; }

    /// <summary>Each is marked by its number and its confidence ellipse.</summary>
    public ImmutableArray<MixtureSet> Sets { get; init; } = [];

    /// <summary>With this, the values are at its nodes and not on the whole sphere.</summary>
    public CloseUp? Window { get; init; }

    /// <summary>From the highest threshold down. With these, the map is filled between them and has no other contours.</summary>
    public Outline[]? Outlines { get; init; }

    /// <summary>For captions: how the values differ from the estimate's own.</summary>
    public string Note { get; init; } = "";

    /// <summary>Each hemisphere in Lambert's projection, the whole in Mollweide's, and a globe.</summary>
    public IEnumerable<Figure> Maps(bool globe = true)
    {
        var (first, second) = Convention.IsGeological
            ? ("Lower hemisphere", "Upper hemisphere")
            : ("Northern hemisphere", "Southern hemisphere");
        var projection = Convention.IsGeological
            ? $"Equal-area stereonet{(Convention.IsPlane ? " of poles to planes" : "")}, north at the top; circles of plunge every 30°."
            : "Lambert's equal-area projection about the pole; circles of latitude every 30°.";
        yield return Map("hemisphere", first, $"{projection} {Legend}", side: 1);
        if (!IsAxial && !(Convention.IsGeological && IsEmptyAbove))
        {
            yield return Map("hemisphere", second, projection, side: -1);
        }
        if (!Convention.IsGeological)
        {
            yield return WholeSphere("Whole sphere");
        }
        if (globe)
        {
            yield return Map("globe", "In three dimensions", "Drag to turn it.");
        }
    }

    public Figure WholeSphere(string title) =>
        Window is not null ? CloseUp(title)
        : Convention.IsGeological ? Map("hemisphere", title, "Lower hemisphere, equal-area.", side: 1)
        : Map("mollweide", title, "Mollweide's equal-area projection.");

    public Figure Upper(string title) => Map("hemisphere", title, "Upper hemisphere, equal-area.", side: -1);

    public Figure CloseUp(string title) =>
        Map(
            "closeup",
            title,
            $"Equal-area, {Wording.Rounded(2 * Window!.Half, 2)}° across, about {Phrases.Place(Window.Centre, Convention.IsPlane ? Convention.TrendPlunge : Convention, Phrases.Decimals(Window.Half / 5))}. {Legend}"
        );

    public JsonObject Json()
    {
        Observation[] points = HidesPoints ? [] : [.. Census?.Preview ?? []];
        var digits = Window is null ? 5 : 11;
        return new()
        {
            ["label"] = Label,
            ["frame"] =
                Convention.IsGeological ? "down"
                : Convention == Convention.Equatorial ? "sky"
                : "globe",
            ["axial"] = IsAxial,
            ["sectors"] = Sectors,
            ["values"] = Figure.Numbers(Values, IsDensity ? 5 : 7),
            ["unseen"] = Unseen is null ? null : string.Concat(Unseen.Select(mark => mark ? '1' : '0')),
            ["stepped"] = IsStepped,
            ["density"] = IsDensity,
            ["signed"] = IsSigned,
            ["scale"] = ScaleKey,
            ["lon"] = Figure.Numbers(points.Select(point => point.Direction.Longitude), digits),
            ["lat"] = Figure.Numbers(points.Select(point => point.Direction.Latitude), digits),
            ["axis"] = Axis is { } axis ? Figure.Numbers([axis.Longitude, axis.Latitude], digits) : null,
            ["cone"] = AxisRadius,
            ["sets"] = new JsonArray([.. Sets.Select(set => Marked(set, digits))]),
            ["observed"] = ColoursPoints && points.Length > 0 ? Figure.Numbers(points.Select(point => point.Value), 7) : null,
            ["weights"] = SizesPoints ? Figure.Numbers(points.Select(point => point.Weight), 3) : null,
            ["given"] = Given is null ? null : new JsonArray([.. Given.Select(mark => (JsonNode)mark)]),
            ["fromZero"] = FromZero,
            ["outlines"] = Outlines is null
                ? null
                : new JsonArray([.. Outlines.Select(each => new JsonObject { ["name"] = each.Name, ["threshold"] = each.Threshold })]),
            ["window"] = Window?.Json(),
        };
    }

    // The centre comes first, and then the ellipse.
    private JsonObject Marked(MixtureSet set, int digits) =>
        new()
        {
            ["axial"] = IsAxial || set.Family.IsEven(),
            ["places"] = new JsonArray([.. set.Ellipse().Prepend(set.Axis).Select(place => Figure.Numbers([place.Longitude, place.Latitude], digits))]),
        };

    // With z down, the upper hemisphere is the second half of the rings.
    private bool IsEmptyAbove =>
        Census?.Preview.Count() == Census?.Count
        && Census?.Preview.All(point => point.Direction.Z >= 0) == true
        && (Values.Length == 0 || (IsDensity && Values.Skip(Values.Length / 2).All(value => value < 0.01)));

    public string Legend =>
        (
            Census?.Preview.Count() switch
            {
                null or 0 => "",
                _ when HidesPoints => "",
                var shown when SizesPoints =>
                    $"Dots are {(shown == Census.Count ? "" : $"a random {Wording.Grouped(shown.Value)} of ")}the design's points, with areas by weight.",
                _ when ShowsPlaces => "Dots are places where counts were taken.",
                var shown when shown == Census.Count => "Dots are the observations.",
                var shown =>
                    $"Dots are a random {Wording.Grouped(shown.Value)} of the {Wording.Grouped(Census.Count)} observations.",
            }
        )
        + Note
        + (Sets.IsEmpty ? "" : " Each numbered ring is the 95% confidence ellipse of a set's centre, or of a girdle's pole.")
        + (Unseen is null ? "" : " Grey was not seen.")
        + (Given is null ? "" : " Grey squares are the given points, and orange dots the new ones.")
        + (
            ColoursPoints && !HidesPoints && Census?.Preview.Any() == true
                ? (
                    Values.Length == 0
                        ? " Their colours are their values."
                        : " Their colours are their values, or the nearer end of the scale."
                )
                : ""
        )
        + (
            Axis is null ? ""
            : AxisRadius is null ? " The cross is the axis."
            : " The cross is the likeliest axis, and the ring its 95% cone."
        );

    private Figure Map(string kind, string title, string caption, int side = 0) =>
        new(kind, title, caption, new() { ["side"] = side }) { Field = this };
}
