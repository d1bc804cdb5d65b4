namespace Zonal.Data;

/// <summary>A fit's asymmetries, departure and other priors as fields of its model. Fits from earlier releases have none.</summary>
internal static class StoredAsymmetry
{
    public static void PutAsymmetry(this ModelFields model, Verdict verdict) =>
        model.Put(
            "asymmetry",
            double.IsNaN(verdict.Asymmetry)
                ? Array.Empty<double>()
                : [verdict.Asymmetry, verdict.AsymmetryLower, verdict.AsymmetryUpper]
        );

    public static Verdict WithAsymmetry(this Verdict verdict, ModelFields model) =>
        model.Numbers("asymmetry") switch
        {
            [] => verdict,
            [var mean, var lower, var upper] => verdict with { Asymmetry = mean, AsymmetryLower = lower, AsymmetryUpper = upper },
            _ => throw model.Bad("asymmetry"),
        };

    /// <summary>The sphere's places are always the same, and are left out.</summary>
    public static void Put(this ModelFields model, Departure? departure, Manifold manifold)
    {
        if (departure is null)
        {
            return;
        }
        model.Put("mean", departure.Means);
        model.Put("sd", departure.Deviations);
        model.Put("threshold", departure.Threshold);
        if (!manifold.IsSphere)
        {
            model.Put(departure.Places);
        }
    }

    public static Departure? Departure(this ModelFields model, Manifold manifold)
    {
        var count = model.Numbers("mean").Length;
        if (count == 0)
        {
            return null;
        }
        var places = manifold.IsSphere ? HarmonicSplit.LatticePoints : model.Coordinates(manifold.Width, count);
        return new(places, model.Numbers("mean", places[0].Length), model.Numbers("sd", count), model.Number("threshold"));
    }

    public static void Put(this ModelFields model, ImmutableArray<OtherPrior> priors)
    {
        model.Put("name", priors.Select(prior => prior.Name));
        model.Put("shift", priors.SelectMany(prior => prior.Shifts));
    }

    public static ImmutableArray<OtherPrior> OtherPriors(this ModelFields model, int symmetries)
    {
        var names = model.Texts("name");
        var shifts = model.Numbers("shift", names.Length * symmetries);
        return [.. names.Select((name, i) => new OtherPrior(name, [.. shifts[(i * symmetries)..((i + 1) * symmetries)]]))];
    }
}
