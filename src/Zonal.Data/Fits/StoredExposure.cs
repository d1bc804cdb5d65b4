using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>A fit's exposure as fields, in the form in which it was given. The names are kept for ever.</summary>
internal static class StoredExposure
{
    // A function written in C# cannot be stored, so its values are: every half degree on the sphere, and elsewhere at as many
    // points.
    private const int TabulatedRings = 360;

    public static void Put(this ModelFields fields, Exposure? exposure)
    {
        if (exposure is not null)
        {
            Put(fields, exposure.Function, exposure.Manifold);
        }
    }

    public static Exposure? Exposure(this ModelFields fields, Manifold manifold) =>
        fields.Texts("form") is [] ? null : new(manifold, Function(fields, manifold));

    private static void Put(ModelFields fields, ExposureFunction function, Manifold manifold)
    {
        switch (function)
        {
            case ObservatoryExposure site:
                fields.Put("form", "observatory");
                fields.Put("latitude", site.Latitude);
                fields.Put("zenith", site.Zenith);
                break;
            case ProductExposure product:
                fields.Put("form", "product");
                Put(fields["0"], product.First, manifold);
                Put(fields["1"], product.Second, manifold);
                break;
            case TurnedExposure turned:
                fields.Put("form", "turned");
                fields.Put("turn", RotationFactor.Vector(turned.Turn));
                fields.Put("convention", turned.Source.Convention.Name);
                Put(fields["0"], turned.Before, turned.Source);
                break;
            case FormulaExposure formula:
                fields.Put("form", "formula");
                fields.Put("text", formula.Description);
                fields.Put("own_names", formula.OwnNames);
                fields.Put("tokens", Tokens(formula.Expression));
                break;
            case PolygonExposure polygons:
                fields.Put("form", "polygons");
                fields.Put(polygons.Region);
                break;
            case MapExposure map:
                PutMap(fields, map.Sites, map.Values);
                break;
            default:
                var sites = TabulatedSites(manifold);
                PutMap(fields, sites, function.At(sites));
                break;
        }
    }

    private static void PutMap(ModelFields fields, double[][] sites, double[] values)
    {
        fields.Put("form", "map");
        fields.Put(sites);
        fields.Put("value", values);
    }

    private static double[][] TabulatedSites(Manifold manifold)
    {
        const int Sectors = 2 * TabulatedRings;
        const double Step = 180.0 / TabulatedRings;
        static Direction Centre(int cell) =>
            Direction.FromLonLat(Step * ((cell % Sectors) + 0.5), (Step * ((cell / Sectors) + 0.5)) - 90);
        return manifold.IsSphere
            ? PointBatch.Columns(Spans.Generate(TabulatedRings * Sectors, Centre))
            : PointBatch.Columns(HaltonPoints.On(manifold, 0, TabulatedRings * Sectors), manifold.Width);
    }

    private static ExposureFunction Function(ModelFields fields, Manifold manifold) =>
        fields.Text("form") switch
        {
            "observatory" => new ObservatoryExposure(fields.Number("latitude"), fields.Number("zenith")),
            "product" => new ProductExposure(Function(fields["0"], manifold), Function(fields["1"], manifold)),
            "formula" => FormulaExposure
                .Of(
                    manifold,
                    Expression(fields, new(fields.Texts("tokens")), 0),
                    [.. fields.Texts("own_names")],
                    fields.Text("text")
                )
                .IfFail(_ => throw fields.Bad("tokens")),
            "turned" => Turned(fields, manifold),
            "polygons" => new PolygonExposure(fields.Polygons()),
            "map" => Map(fields, manifold, fields.Numbers("value")),
            var form => throw StoredSurface.Unknown("exposure", form),
        };

    private static TurnedExposure Turned(ModelFields fields, Manifold manifold)
    {
        var name = fields.Text("convention");
        var source = manifold.WrittenAs(
            Convention.All.FirstOrDefault(each => each.Name == name) ?? throw StoredSurface.Unknown("convention", name)
        );
        return new(Function(fields["0"], source), source, RotationFactor.Of(fields.Numbers("turn", 4)));
    }

    private static MapExposure Map(ModelFields fields, Manifold manifold, double[] values) =>
        values.Length < 2
            ? throw fields.Bad("value")
            : MapExposure
                .Of(manifold, fields.Coordinates(manifold.Width, values.Length), values)
                .IfFail(_ => throw fields.Bad("value"));

    // In prefix order, each node as its kind and its content. A call's arguments follow it, up to an `end`.
    private static IEnumerable<string> Tokens(Expr expression) =>
        expression switch
        {
            Expr.Number number => ["number", Wording.Exact(number.Value)],
            Expr.Text text => ["text", text.Value],
            Expr.Truth truth => ["truth", truth.Value ? "true" : "false"],
            Expr.Named named => ["column", named.Name],
            Expr.Applied call => ["call", call.Function, .. call.Arguments.SelectMany(Tokens), "end"],
            _ => throw new ArgumentOutOfRangeException(nameof(expression)),
        };

    private static Expr Expression(ModelFields fields, Queue<string> tokens, int depth)
    {
        if (depth > Formula.MaxDepth || !tokens.TryDequeue(out var kind) || !tokens.TryDequeue(out var content))
        {
            throw fields.Bad("tokens");
        }
        var arguments = new List<Expr>();
        while (kind == "call" && !(tokens.TryPeek(out var next) && next == "end"))
        {
            arguments.Add(Expression(fields, tokens, depth + 1));
        }
        if (kind == "call")
        {
            tokens.Dequeue();
        }
        return kind switch
        {
            "number" => new Expr.Number(double.Parse(content, System.Globalization.CultureInfo.InvariantCulture)),
            "text" => new Expr.Text(content),
            "truth" => new Expr.Truth(content == "true"),
            "column" => new Expr.Named(content),
            "call" => new Expr.Applied(content, [.. arguments]),
            _ => throw fields.Bad("tokens"),
        };
    }
}
