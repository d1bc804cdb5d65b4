using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>A mixture of parametric sets as a model's fields. The names are kept for ever.</summary>
internal static class StoredMixture
{
    public static void PutSets(this ModelFields model, ParametricSurface surface)
    {
        var (mixture, trials) = (surface.Mixture, model["trials"]);
        model.Put("family", mixture.Family.Word());
        model.Put("shares", mixture.Shares);
        model.Put("background", mixture.Background);
        model.Put("frames", mixture.Laws.SelectMany(law => law.Frame.SelectMany(axis => axis)));
        model.Put("girdle", mixture.Laws.Select(law => law.IsGirdle ? 1.0 : 0));
        model.Put("a", mixture.Laws.Select(law => law.A));
        model.Put("b", mixture.Laws.Select(law => law.B));
        model.Put("covariance", Enumerable.Range(0, surface.Covariance.Rows).SelectMany(i => surface.Covariance.Row(i).ToArray()));
        model.Put("units", surface.Units);
        model.Put("rows", surface.Rows);
        model.Put("certainties", surface.Certainties);
        model.Put("at_floor", surface.AtFloor.Select(isHeld => isHeld ? 1.0 : 0));
        trials.Put("family", surface.Trials.Select(trial => trial.Family.Word()));
        trials.Put("components", surface.Trials.Select(trial => (double)trial.Components));
        trials.Put("log_likelihood", surface.Trials.Select(trial => trial.LogLikelihood));
        trials.Put("bic", surface.Trials.Select(trial => trial.Bic));
    }

    public static ParametricSurface Sets(this ModelFields model, Manifold manifold)
    {
        var (family, shares, width) = (Family(model.Text("family")), model.Numbers("shares"), manifold.Width);
        var count = shares.Length;
        var frames = model.Numbers("frames", count * width * width).Chunk(width).Chunk(width).ToArray();
        var (girdles, a, b) = (model.Numbers("girdle", count), model.Numbers("a", count), model.Numbers("b", count));
        var laws = Spans.Generate(count, set => new SetLaw(family, frames[set], girdles[set] == 1, a[set], b[set]));
        var mixture = new SetMixture(new(manifold, family), laws, shares, model.Number("background"));
        var size = MixtureScores.Count(mixture);
        return new(mixture)
        {
            Covariance = new(model.Numbers("covariance", size * size), size, size),
            Units = model.Numbers("units", count),
            Rows = model.Numbers("rows", count + 1),
            Certainties = model.Numbers("certainties", count + 1),
            AtFloor = Array.ConvertAll(model.Numbers("at_floor", count), flag => flag == 1),
            Trials = Trials(model["trials"]),
        };
    }

    private static ImmutableArray<MixtureTrial> Trials(ModelFields model)
    {
        var families = model.Texts("family");
        double[] Column(string name) => model.Numbers(name, families.Length);
        var (counts, logs, criteria) = (Column("components"), Column("log_likelihood"), Column("bic"));
        return [.. families.Select((word, i) => new MixtureTrial(Family(word), (int)counts[i], logs[i], criteria[i]))];
    }

    private static MixtureFamily Family(string word) =>
        Enum.TryParse<MixtureFamily>(word, ignoreCase: true, out var family) ? family : throw StoredSurface.Unknown("family", word);
}
