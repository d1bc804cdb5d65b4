using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Designs, 70)]
internal static class MeasureStage
{
    public static readonly Parameter<IPipeline<Points>> At = Parameter.Result(
        "at",
        Kinds.Points,
        "The directions of the rays. Each is measured once, and its weight is used in the fit."
    );

    public static readonly Parameter<int> Degree = Parameter.Integer(
        "degree",
        0,
        Scanner.MaxDegree,
        "Of the series that is fitted, and compared with the shape's own."
    );

    public static readonly Parameter<double> Noise = Parameter
        .Number("noise", "The standard deviation of a radius, as a share of the shape's mean radius.")
        .Where(noise => noise is >= 0 and <= 1, "from 0 to 1")
        .Default(0);

    public static readonly Parameter<int> Seed = Parameter.Integer("seed", 0, int.MaxValue, "Of the noise.").Default(1);

    public static readonly Parameter<int> Repeats = Parameter
        .Integer("repeats", 1, 10_000, "How many times each shape is scanned.")
        .Default(1);

    public static readonly Stage Declaration = Stage
        .Named(
            "measure",
            "Simulates a scanner: measures each shape's radius at a design's points, and finds the error of the fitted series."
        )
        .Explained(
            "Rays run from the centroid to the outermost surface. The fit is that of `harmonics`; to fit the radii in another way, take `table radii`.",
            "readShapes \"*.ply\" |> measure at=normals degree=7 noise=0.01 repeats=100"
        )
        .With(At, Degree, Noise, Seed, Repeats)
        .Taking(
            Kinds.Measurements,
            (Shapes shapes, Call call) =>
                Scanner
                    .Of(call.Result(At), call.Get(Degree), call.Get(Noise), call.Get(Seed), call.Get(Repeats))
                    .Bind(scanner => Measurements.Of(shapes, scanner))
        );
}

public static partial class Pipeline
{
    public static IPipeline<Measurements> Measure(
        this IPipeline<Shapes> shapes,
        IPipeline<Points> at,
        int degree,
        double noise = 0,
        int seed = 1,
        int repeats = 1
    ) =>
        shapes.Then<Measurements>(
            MeasureStage.Declaration,
            MeasureStage.At.Is(at),
            MeasureStage.Degree.Is(degree),
            MeasureStage.Noise.Is(noise),
            MeasureStage.Seed.Is(seed),
            MeasureStage.Repeats.Is(repeats)
        );
}
