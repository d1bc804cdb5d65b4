using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Statistics, 8)]
internal static class FoldTestStage
{
    public static readonly Parameter<int> Draws = Parameter
        .Integer("draws", FoldTestOptions.LeastDraws, FoldTestOptions.MostDraws, "Of the bootstrap.")
        .Default(new FoldTestOptions().Draws);

    public static readonly Stage Declaration = Stage
        .Named("foldTest", "Finds the unfolding at which directions cluster best, and so whether they are older than a fold.")
        .Explained(
            "This is the test of Tauxe and Watson (1994). It takes directions or axes as they were measured, in either polarity, "
                + "and the beds from the same table. Its bootstrap draws the blocks if `block=` names them, and else the rows.",
            "read \"specimens.csv\" |> directions declination=dec inclination=inc block=site |> foldTest strike=strike dip=dip"
        )
        .With([.. BeddingParameters.All, Draws, SimulateStage.Seed])
        .Requiring(BeddingParameters.Check)
        .Taking<Points, FoldTest>(Kinds.FoldTest, Run);

    private static Fin<FoldTest> Run(Points points, Call call) =>
        BeddingParameters
            .Beds(points, call)
            .Bind(beds => FoldTest.Of(beds, new() { Draws = call.Get(Draws), Seed = call.Get(SimulateStage.Seed) }));
}

public static partial class Pipeline
{
    /// <summary>With the beds from columns of the points' own table. Only their names and unit are used.</summary>
    /// <exception cref="ArgumentException">The columns are not those of planes.</exception>
    public static IPipeline<FoldTest> FoldTest(
        this IPipeline<Points> points,
        DirectionColumns beds,
        FoldTestOptions? options = null
    ) =>
        points.Then<FoldTest>(
            FoldTestStage.Declaration,
            [.. BeddingParameters.Of(beds), FoldTestStage.Draws.Maybe(options?.Draws), SimulateStage.Seed.Maybe(options?.Seed)]
        );
}
