using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Pipelines;

[Listed(Topic.Estimates, 36)]
internal static class HarmonicsStage
{
    public static readonly Parameter<int> Degree = Parameter.Integer(
        "degree",
        0,
        HarmonicEstimator.MaxValueDegree,
        $"Where the series ends; at most {Estimate.MaxDegree} for a density, and {Describer.MaxDegree} for shapes."
    );

    public static readonly Parameter<ShapeMethod> Method = Parameter
        .Choice<ShapeMethod>(
            "method",
            "For shapes: the radius about the centroid, which is the default; concentric shells of the solid, for any topology; or x, y and z over the surface, for bent shapes without handles."
        )
        .Optional();

    public static readonly Parameter<int> Shells = Parameter
        .Integer("shells", 1, Describer.MaxShells, $"For `method=shells`: how many; {Describer.DefaultShells} by default.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("harmonics", "Fits a harmonic series of a given degree, with standard errors and no smoothing.")
        .Explained(
            "Values are fitted by weighted least squares, and sites that do not determine the series are refused. "
                + $"Above degree {HarmonicEstimator.MaxDirectDegree} the solution is iterative, and its errors are simulated. "
                + "A density's coefficients are the sample's moments. "
                + "Each shape of an archive gets its own series, or is set aside with the reason.",
            "normals |> harmonics degree=4\nreadShapes \"*.ply\" |> harmonics degree=15 method=surface"
        )
        .With(Degree, Method, Shells, AreaParameter.Area)
        .Requiring(AreaParameter.RequireNoShapes)
        .Requiring(arguments =>
            arguments.Step.Input!.Kind.IsA(typeof(Shapes))
                ? Describer.Allows(arguments.Get(Degree))
                : Outcomes.Require(
                    !arguments.Has(Method) && !arguments.Has(Shells),
                    "`method` and `shells` are for shapes; leave them out"
                )
        )
        .Requiring(arguments =>
            Outcomes.Require(
                !arguments.Has(Shells) || arguments.Maybe(Method) == ShapeMethod.Shells,
                "`shells` needs `method=shells`"
            )
        )
        .Taking(
            Kinds.Fit,
            (Sample sample, Call call) =>
                AreaParameter.Fitted(sample, call, data => Estimate.Harmonics(data, call.Get(Degree)).Checked(data, call))
        )
        .Taking(
            Kinds.Descriptors,
            (Shapes shapes, Call call) =>
                Describe(
                    call,
                    shapes,
                    new(call.Get(Degree), call.Maybe(Method) ?? ShapeMethod.Radial, call.Maybe(Shells) ?? Describer.DefaultShells)
                )
        );

    public static Fin<Descriptors> Describe(Call call, Shapes shapes, Describer describer)
    {
        Fin<Descriptor> Of(ShapeItem item) => item.Load().Bind(shape => describer.Describe(item.Name, shape));
        return (call.Cache?.Items(call.Step, shapes.Items, call.Group.Identity, Of) ?? Workers.Map(shapes.Items, Of)).Map(
            outcomes => Descriptors.Of(shapes, outcomes)
        );
    }
}

public static partial class Pipeline
{
    public static IPipeline<Fit> Harmonics(this IPipeline<Sample> sample, int degree) =>
        sample.Then<Fit>(HarmonicsStage.Declaration, HarmonicsStage.Degree.Is(degree));

    public static IPipeline<Descriptors> Harmonics(
        this IPipeline<Shapes> shapes,
        int degree,
        ShapeMethod? method = null,
        int? shells = null
    ) =>
        shapes.Then<Descriptors>(
            HarmonicsStage.Declaration,
            HarmonicsStage.Degree.Is(degree),
            HarmonicsStage.Method.Maybe(method),
            HarmonicsStage.Shells.Maybe(shells)
        );
}
