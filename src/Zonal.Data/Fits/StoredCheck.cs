namespace Zonal.Data;

/// <summary>A fit's check against its data, as fields of the table `model`.</summary>
internal static class StoredCheck
{
    public static void Put(this ModelFields model, ModelCheck? check)
    {
        if (check is null)
        {
            return;
        }
        model.Put("misfit", check.Misfit);
        model.Put("finding", check.Finding);
        model.Put("plots", check.Curves.Select(curve => PlotNames[(int)curve.Plot]));
        for (var i = 0; i < check.Curves.Length; i++)
        {
            var (fields, curve) = (model[$"{i}"], check.Curves[i]);
            fields.Put("x", curve.X);
            fields.Put("observed", curve.Observed);
            fields.Put("expected", curve.Expected);
            fields.Put("lower", curve.Lower);
            fields.Put("upper", curve.Upper);
        }
    }

    /// <summary>Null if the file has none. A plot that this version does not know is skipped.</summary>
    public static ModelCheck? Check(this ModelFields model)
    {
        CheckCurve? Curve(string name, int i)
        {
            var (fields, plot) = (model[$"{i}"], Array.IndexOf(PlotNames, name));
            var x = fields.Numbers("x");
            double[] Along(string field) => fields.Numbers(field, x.Length);
            return plot < 0 ? null : new((CheckPlot)plot, x, Along("observed"), Along("expected"), Along("lower"), Along("upper"));
        }
        return model.Texts("finding") is [var finding]
            ? new(model.Number("misfit"), finding, [.. model.Texts("plots").Select(Curve).OfType<CheckCurve>()])
            : null;
    }

    // In the order of the enumeration.
    private static string[] PlotNames { get; } =
    [
        "region_counts",
        "count_dispersion",
        "residual_quantiles",
        "count_quantiles",
        "residual_dispersion",
        "noise_by_value",
        "noise_by_place",
    ];
}
