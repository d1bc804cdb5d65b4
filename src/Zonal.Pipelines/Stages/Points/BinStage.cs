using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Points, 30)]
internal static class BinStage
{
    public static readonly Parameter<int> Rings = Parameter
        .Integer("rings", 1, CellGrid.MaxSide, "Rings from the north pole to the south pole.")
        .Default(25);

    public static readonly Parameter<int> Sectors = Parameter
        .Integer("sectors", 1, CellGrid.MaxSide, "Sectors from longitude 0 eastward.")
        .Default(25);

    public static readonly Parameter<RingSpacing> Spacing = Parameter
        .Choice<RingSpacing>("spacing", "Rings of equal angle, or of equal area.")
        .Default(RingSpacing.Angle);

    public static readonly Parameter<string> Count = Parameter
        .Column("count", "For a table that is already binned: its counts.")
        .Optional();

    public static readonly Parameter<string> Ring = Parameter
        .Column("ring", "With `count`: the ring of each, from 0; by default the column `ring`.")
        .Optional();

    public static readonly Parameter<string> Sector = Parameter
        .Column("sector", "With `count`: the sector of each, from 0; by default the column `sector`.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("bin", "Counts points in cells of latitude and longitude.")
        .Explained(
            "Cells are half-open, and the south pole joins the last ring; a point within 1e-12 rad below an edge counts as on it. An axis counts half at each end. "
                + "From a table it takes counts that are already binned: cells that it does not list are empty, and rows for the same cell add up.",
            "normals |> bin rings=25 sectors=25\nread \"counts.csv\" |> bin rings=18 sectors=36 count=n"
        )
        .With(Rings, Sectors, Spacing, Count, Ring, Sector)
        .Requiring(arguments => Grid(arguments).Check())
        .Requiring(arguments =>
            Outcomes.Require(
                arguments.Step.Input!.Kind != Kinds.Table || arguments.Has(Count),
                "`bin` cannot take a table; add `directions` before it, or if the rows are already binned, name their `count=` column"
            )
        )
        .Requiring(arguments =>
            Outcomes.Require(
                arguments.Step.Input!.Kind == Kinds.Table || !new[] { Count, Ring, Sector }.Any(arguments.Has),
                "`count`, `ring` and `sector` are for a table that is already binned; to weight points, use `weight=` where they are made"
            )
        )
        .Taking(Kinds.Cells, (Points points, Call call) => Cells.Of(points, Grid(call)))
        .Taking(
            Kinds.Cells,
            (Table table, Call call) =>
                table.Counts(Grid(call), call.Get(Count), call.Maybe(Ring) ?? "ring", call.Maybe(Sector) ?? "sector")
        );

    private static CellGrid Grid(Arguments arguments) =>
        new(arguments.Get(Rings), arguments.Get(Sectors), arguments.Get(Spacing));
}

public static partial class Pipeline
{
    public static IPipeline<Cells> Bin(
        this IPipeline<Points> points,
        int rings = 25,
        int sectors = 25,
        RingSpacing spacing = RingSpacing.Angle
    ) =>
        points.Then<Cells>(
            BinStage.Declaration,
            BinStage.Rings.Is(rings),
            BinStage.Sectors.Is(sectors),
            BinStage.Spacing.Is(spacing)
        );

    /// <summary>From counts that are already binned.</summary>
    public static IPipeline<Cells> Bin(
        this IPipeline<Table> counts,
        CellGrid grid,
        string count,
        string? ring = null,
        string? sector = null
    ) =>
        counts.Then<Cells>(
            BinStage.Declaration,
            BinStage.Rings.Is(grid.Rings),
            BinStage.Sectors.Is(grid.Sectors),
            BinStage.Spacing.Is(grid.Spacing),
            BinStage.Count.Is(count),
            BinStage.Ring.Maybe(ring),
            BinStage.Sector.Maybe(sector)
        );
}
