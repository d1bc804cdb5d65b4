namespace Zonal.Data;

/// <summary>A manifold as a model's fields, with all that says how its points were written. The names are kept for ever.</summary>
internal static class StoredManifold
{
    private const string Product = "product";

    /// <summary>A single factor's fields lie at the top, and a product's under factors/.</summary>
    public static void Put(this ModelFields model, Manifold manifold)
    {
        if (manifold.Factors is [var only])
        {
            Put(model, only);
            return;
        }
        model.Put("manifold", Product);
        model.Put("factors", manifold.Factors.Select(factor => factor.Name));
        for (var i = 0; i < manifold.Factors.Length; i++)
        {
            Put(model["factors"][$"{i}"], manifold.Factors[i]);
        }
    }

    public static Manifold Manifold(this ModelFields model) =>
        model.Text("manifold") != Product ? new(Factor(model))
        : model.Texts("factors") is [_, _, ..] names ? new([.. names.Select((_, i) => Factor(model["factors"][$"{i}"]))])
        : throw model.Bad("factors");

    private static void Put(ModelFields model, Factor factor)
    {
        switch (factor)
        {
            case SphereFactor sphere:
                model.Put("manifold", "sphere");
                model.Put("convention", sphere.Convention.Name);
                model.Put("axial", sphere.IsAxial ? 1 : 0);
                break;
            case CircleFactor circle:
                model.Put("manifold", "circle");
                model.Put("labels", circle.Label);
                model.Put("period", circle.Period);
                model.Put("axial", circle.IsAxial ? 1 : 0);
                break;
            case HypersphereFactor vectors:
                model.Put("manifold", "unit_vectors");
                model.Put("labels", vectors.Labels);
                model.Put("axial", vectors.IsAxial ? 1 : 0);
                break;
            case RotationFactor { Notation: var notation } rotations:
                model.Put("manifold", "rotations");
                model.Put("labels", notation.Labels);
                model.Put("convention", $"{notation.Euler}");
                model.Put("period", notation.Period);
                model["specimen"].Put(rotations.Specimen);
                model["crystal"].Put(rotations.Crystal);
                break;
            default:
                throw new NotSupportedException($"{factor.Name} has no stored form.");
        }
    }

    private static Factor Factor(ModelFields model) =>
        model.Text("manifold") switch
        {
            "sphere" => new SphereFactor(
                Convention.All.FirstOrDefault(each => each.Name == model.Text("convention"))
                    ?? throw StoredSurface.Unknown("convention", model.Text("convention")),
                model.Number("axial") == 1
            ),
            "circle" => new CircleFactor(model.Text("labels"), model.Number("period")) { IsAxial = model.Number("axial") == 1 },
            "unit_vectors" => new HypersphereFactor([.. model.Texts("labels")], model.Number("axial") == 1),
            "rotations" => new RotationFactor(model["specimen"].Symmetry(), model["crystal"].Symmetry())
            {
                Notation = new([.. model.Texts("labels")], Euler(model.Text("convention")), model.Number("period")),
            },
            var name => throw StoredSurface.Unknown("manifold", name),
        };

    private static EulerConvention? Euler(string name) =>
        name == "" ? null
        : Enum.TryParse<EulerConvention>(name, out var convention) ? convention
        : throw StoredSurface.Unknown("convention", name);
}
