using System.Text.Json.Nodes;

namespace Zonal.Reports;

/// <summary>A figure as data. The page's script has a drawing function for each kind.</summary>
internal sealed record Figure(string Kind, string Title, string Caption, JsonObject Data)
{
    public SphereField? Field { get; init; }

    /// <summary>Five digits are more than a figure shows. JSON has no NaN, so that is null.</summary>
    public static JsonArray Numbers(IEnumerable<double> numbers, int digits = 5) =>
        [.. numbers.Select(number => double.IsFinite(number) ? (JsonNode)Wording.Significant(number, digits) : null)];

    public static Figure Chart(string title, string caption, Axis x, Axis y, params IEnumerable<Series> series)
    {
        Series[] all = [.. series];
        var (across, up) = (Digits(all.SelectMany(each => each.X)), Digits(all.SelectMany(each => each.Y)));
        return new(
            "chart",
            title,
            caption,
            new()
            {
                ["x"] = x.Json(),
                ["y"] = y.Json(),
                ["series"] = new JsonArray([.. all.Select(each => each.Json(across, up))]),
            }
        );
    }

    // Numbers far from zero, such as Julian dates, need five digits of their spread. Rounding error is not a spread.
    private static int Digits(IEnumerable<double> numbers)
    {
        double[] finite = [.. numbers.Where(double.IsFinite).DefaultIfEmpty()];
        var (size, spread) = (finite.Max(Math.Abs), finite.Max() - finite.Min());
        return spread > 1e-9 * size ? 5 + (int)Math.Max(0, Math.Log10(size / spread)) : 5;
    }
}

internal sealed record Axis(string Label, double? Step = null, bool IsLog = false, bool FromZero = false)
{
    /// <summary>For categories, which lie at 0, 1, 2 and so on.</summary>
    public string[]? Names { get; init; }

    public double[]? Ticks { get; init; }

    public (double From, double To)? Range { get; init; }

    public JsonObject Json() =>
        new()
        {
            ["label"] = Label,
            ["step"] = Step,
            ["log"] = IsLog,
            ["fromZero"] = FromZero,
            ["names"] = Names is null ? null : new JsonArray([.. Names.Select(name => (JsonNode)name)]),
            ["ticks"] = Ticks is null ? null : Figure.Numbers(Ticks),
            ["range"] = Range is var (from, to) ? Figure.Numbers([from, to]) : null,
        };
}

internal enum Mark
{
    Line,
    Dots,

    /// <summary>Many small, translucent dots.</summary>
    Cloud,
    JoinedDots,
    Bars,

    /// <summary>A dashed line to compare with.</summary>
    Guide,

    /// <summary>A dash across each bar.</summary>
    Ticks,
}

/// <summary>Series of one colour index have one colour; -1 is grey.</summary>
internal sealed record Series(string Name, Mark Mark, int Colour, IEnumerable<double> X, IEnumerable<double> Y)
{
    public (IEnumerable<double> Lower, IEnumerable<double> Upper)? Band { get; init; }

    public JsonObject Json(int xDigits = 5, int yDigits = 5) =>
        new()
        {
            ["name"] = Name,
            ["mark"] = $"{Mark}",
            ["colour"] = Colour,
            ["x"] = Figure.Numbers(X, xDigits),
            ["y"] = Figure.Numbers(Y, yDigits),
            ["lower"] = Band is { } below ? Figure.Numbers(below.Lower, yDigits) : null,
            ["upper"] = Band is { } above ? Figure.Numbers(above.Upper, yDigits) : null,
        };
}
