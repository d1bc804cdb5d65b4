using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Designs, 90)]
internal static class EvenGridStage
{
    private const int MostNodes = 1000;

    public static readonly Parameter<ImmutableArray<double>> X = Side("x", "The first coordinate.");

    public static readonly Parameter<ImmutableArray<double>> Y = Side("y", "The second coordinate, for a rectangle.").Optional();

    public static readonly Stage Declaration = Stage
        .Named("evenGrid", "Makes a table of evenly spaced sites, with the column `x` and perhaps `y`.")
        .Explained("Both ends are included, and `x` changes fastest.", "evenGrid x=[-1, 1, 9] y=[0, 2, 5]")
        .With(X, Y)
        .Making(
            Kinds.Table,
            call =>
                Outcomes.Ok(
                    call.Has(Y) ? Rectangle(Nodes(call.Get(X)), Nodes(call.Get(Y))) : Table.Of(Column.Of("x", Nodes(call.Get(X))))
                )
        );

    private static Parameter<ImmutableArray<double>> Side(string name, string help) =>
        Parameter
            .Of(name, ArgumentTypes.Number.List("[from, to, count]"), help)
            .Where(
                side => side is [_, _, >= 2 and <= MostNodes] && double.IsInteger(side[2]),
                $"[from, to, count], with a count from 2 to {MostNodes}"
            );

    private static double[] Nodes(ImmutableArray<double> side) => Domain.Flat.Spaced(side[0], side[1], (int)side[2]);

    private static Table Rectangle(double[] xs, double[] ys) =>
        Table.Of(Column.Of("x", ys.SelectMany(_ => xs)), Column.Of("y", ys.SelectMany(y => xs.Select(_ => y))));
}

public static partial class Pipeline
{
    public static IPipeline<Table> EvenGrid(
        (double From, double To, int Count) x,
        (double From, double To, int Count)? y = null
    ) =>
        Start<Table>(
            EvenGridStage.Declaration,
            EvenGridStage.X.Is([x.From, x.To, x.Count]),
            y is var (from, to, count) ? EvenGridStage.Y.Is([from, to, count]) : null
        );
}
