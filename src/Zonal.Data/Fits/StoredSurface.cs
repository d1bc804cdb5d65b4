using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal.Data;

/// <summary>Each form of surface, and the things that it is made of, as a model's fields. The names are kept for ever.</summary>
internal static class StoredSurface
{
    public static void Put(this ModelFields model, Surface surface)
    {
        switch (surface)
        {
            case SeriesSurface series:
                model.Put("form", series is LogSurface ? "log_series" : "series");
                model.Put("mean", series.Mean.Values);
                model.Put("variance", series.Variance.Values);
                model.Put("reach", series.CriticalValue);
                model.Put("exposure", series is LogSurface log ? [log.ObservationsPerDf] : Array.Empty<double>());
                model.Put("scaled_on_footprint", series is LogSurface { HasUnitMean: false } ? [1.0] : Array.Empty<double>());
                break;
            case KrigingSurface { Kernel: var kernel } kriging:
                model.Put("form", "kriging");
                model.Put("variances", kernel.Variances);
                model.Put("ratio", kriging.Ratio);
                model.Put("scale", kriging.Scale);
                model["symmetry"].Put(kernel.Symmetry);
                model.Put(kernel.Sites);
                break;
            case SmootherSurface { Sites: var sites } smoother:
                model.Put("form", "smoother");
                model.Put("concentration", smoother.Concentration);
                model.Put("axial", smoother.IsAxial ? 1 : 0);
                model.Put("noise", smoother.Noise);
                model["sites"].Put(sites.Coordinates);
                model["sites"].Put("weight", sites.Weights);
                model["sites"].Put("squared_weight", sites.Squares);
                model["sites"].Put("value", sites.Values);
                break;
            case BasisSurface general:
                model.Put("form", "basis");
                model.Put("weights", general.Parts.Select(part => part.Weight));
                model.Put("reach", general.CriticalValue);
                model.Put(
                    "exposure",
                    general.ObservationsPerDf is { } observationsPerDf ? [observationsPerDf] : Array.Empty<double>()
                );
                for (var i = 0; i < general.Parts.Length; i++)
                {
                    Put(model[$"{i}"], general.Parts[i]);
                }
                break;
            case StackedSurface stack:
                model.Put("form", "stack");
                model.PutStack(stack);
                break;
            case ParametricSurface sets:
                model.Put("form", "sets");
                model.PutSets(sets);
                break;
            case RatioSurface ratio:
                model.Put("form", "ratio");
                model.Put("scale", ratio.Scale);
                model["observed"].Put(ratio.Observed);
                model["seen"].Put(ratio.Seen);
                break;
            case MixedSurface mixed:
                model.Put("form", "mixture");
                model.Put("weights", mixed.Parts.Select(each => each.Weight));
                for (var i = 0; i < mixed.Parts.Length; i++)
                {
                    model[$"{i}"].Put(mixed.Parts[i].Part);
                }
                break;
            case ProcessSurface process:
                model.Put("form", "process");
                model.PutProcess(process);
                break;
            case CovariateSurface adjusted:
                model.Put("form", "covariates");
                model.PutCovariates(adjusted);
                break;
            default:
                throw new NotSupportedException($"{surface.GetType().Name} has no stored form.");
        }
    }

    public static Surface Surface(this ModelFields model, Manifold manifold) =>
        model.Text("form") switch
        {
            "series" => new SeriesSurface(model.Series("mean"), model.Series("variance"), model.Number("reach")),
            "log_series" => new LogSurface(model.Series("mean"), model.Series("variance"), model.Number("exposure"))
            {
                HasUnitMean = model.Numbers("scaled_on_footprint") is [],
            },
            "kriging" => Kriging(model, manifold),
            "smoother" => Smoother(model, manifold),
            "basis" => new BasisSurface(
                [.. model.Some("weights").Select((weight, i) => Part(model[$"{i}"], manifold, weight))],
                model.Number("reach"),
                model.Numbers("exposure") is [var observationsPerDf] ? observationsPerDf : null
            ),
            "stack" => model.Stack(manifold),
            "sets" => model.Sets(manifold),
            "ratio" => new RatioSurface(
                model["observed"].Surface(manifold),
                model["seen"].Surface(manifold),
                model.Number("scale")
            ),
            "mixture" => new MixedSurface([
                .. model.Some("weights").Select((weight, i) => (weight, model[$"{i}"].Surface(manifold))),
            ]),
            "process" => model.Process(manifold),
            "covariates" => model.Covariates(manifold),
            var form => throw Unknown("form", form),
        };

    public static void Put(this ModelFields model, Symmetry symmetry)
    {
        model.Put("name", symmetry.Name);
        model.Put("axis", symmetry.Axis.X, symmetry.Axis.Y, symmetry.Axis.Z);
        model.Put("twist", symmetry.Twist);
        model.Put("axis_vector", symmetry.AxisVector);
        model.Put("right", symmetry.Side == Side.Right ? [1.0] : Array.Empty<double>());
        model.Put("factor", symmetry.Factor is { } factor ? [factor] : Array.Empty<double>());
    }

    public static Symmetry Symmetry(this ModelFields model)
    {
        var (name, axis) = (model.Text("name"), model.Numbers("axis", 3));
        var group = name == Zonal.Symmetry.None.Name ? Zonal.Symmetry.None : Zonal.Symmetry.Parse(name);
        var posed = group?.About(new(axis[0], axis[1], axis[2]), model.Number("twist")) ?? throw Unknown("symmetry", name);
        var placed = (model.Numbers("axis_vector") is [_, ..] vector ? posed.About(vector) : posed).From(
            model.Numbers("right") is [1] ? Side.Right : Side.Left
        );
        return model.Numbers("factor") is [>= 1 and var factor] ? placed.OnFactor((int)factor) : placed;
    }

    public static void Put(this ModelFields model, double[][] coordinates)
    {
        for (var i = 0; i < coordinates.Length; i++)
        {
            model.Put($"x{i}", coordinates[i]);
        }
    }

    public static double[][] Coordinates(this ModelFields model, int width, int count) =>
        Spans.Generate(width, i => model.Numbers($"x{i}", count));

    public static NotSupportedException Unknown(string what, string name) => new($"the {what} {Wording.Quoted(name)}");

    private static HarmonicSeries Series(this ModelFields model, string name) =>
        model.Numbers(name) is [_, ..] values
        && HarmonicIndex.Degree(values.Length - 1) is <= Legendre.MaxDegree and var degree
        && HarmonicIndex.Count(degree) == values.Length
            ? new(values)
            : throw model.Bad(name);

    private static double[] Some(this ModelFields model, string name) =>
        model.Numbers(name) is [_, ..] all ? all : throw model.Bad(name);

    // The root is a triangle with its columns shuffled, so each column is stored without the zeros that end it.
    private static void Put(ModelFields model, BasisPart part)
    {
        var columns = Spans.Generate(part.Root.Columns, j => Spans.Generate(part.Root.Rows, i => part.Root[i, j]));
        var lengths = Array.ConvertAll(columns, column => 1 + Array.FindLastIndex(column, entry => entry != 0));
        model["symmetry"].Put(part.Basis.Symmetry);
        model.Put("degree", part.Basis.Degree);
        model.Put("broken_to", part.Basis.Symmetry.BrokenTo);
        model.Put("mean", part.Mean);
        model.Put("rank", part.Root.Rows);
        model.Put("root_lengths", lengths.Select(length => (double)length));
        model.Put("root", columns.SelectMany((column, j) => column.Take(lengths[j])));
    }

    private static BasisPart Part(ModelFields model, Manifold manifold, double weight)
    {
        var symmetry = model["symmetry"].Symmetry() with { BrokenTo = Math.Max(0, (int)model.Number("broken_to")) };
        var basis = new Basis(manifold, symmetry, (int)model.Number("degree"));
        var lengths = model.Numbers("root_lengths", 1 + basis.Count);
        var (entries, root) = (model.Numbers("root", (int)lengths.Sum()), new Matrix((int)model.Number("rank"), lengths.Length));
        for (var (j, next) = (0, 0); j < lengths.Length; j++)
        {
            for (var i = 0; i < lengths[j]; i++)
            {
                root[i, j] = entries[next++];
            }
        }
        return BasisPart.OfRoot(weight, basis, model.Numbers("mean", lengths.Length), root);
    }

    private static SmootherSurface Smoother(ModelFields model, Manifold manifold)
    {
        var (sites, weights) = (model["sites"], model["sites"].Some("weight"));
        var values = sites.Numbers("value") is [] ? [] : sites.Numbers("value", weights.Length);
        return new(
            new(
                sites.Coordinates(manifold.Width, weights.Length),
                weights,
                sites.Numbers("squared_weight", weights.Length),
                values
            ),
            model.Number("concentration"),
            manifold,
            model.Number("noise")
        );
    }

    private static KrigingSurface Kriging(ModelFields model, Manifold manifold)
    {
        return new(
            new(manifold, model.Some("variances"), model["symmetry"].Symmetry(), model.Sites(manifold)),
            model.Number("ratio"),
            model.Number("scale")
        );
    }
}
