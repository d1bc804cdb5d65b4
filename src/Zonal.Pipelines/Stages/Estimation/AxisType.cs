namespace Zonal.Pipelines;

/// <summary>An axis as an argument: x, y, z, [lon, lat] in degrees, or a vector.</summary>
internal static class AxisType
{
    private static readonly (string Word, Direction Axis)[] Named =
    [
        ("x", new(1, 0, 0)),
        ("y", new(0, 1, 0)),
        ("z", Direction.North),
    ];

    public static ArgumentType<Direction> Direction3 { get; } =
        ArgumentTypes.Simple("x, y, z, [lon, lat] or [x, y, z]", Read, Write) with
        {
            Words = WordMeaning.Itself,
        };

    private static Direction[] Read(Value value) =>
        value switch
        {
            Value.Items { Elements: [Value.Number lon, Value.Number lat] }
                when Math.Abs(lat.Amount) <= 90 && double.IsFinite(lon.Amount) => [Direction.FromLonLat(lon.Amount, lat.Amount)],
            Value.Items
            {
                Elements: [Value.Number { Amount: var x }, Value.Number { Amount: var y }, Value.Number { Amount: var z }]
            } =>
            // A unit vector keeps its bits, so that a printed plan reads back as itself.
            Math.Abs((x * x) + (y * y) + (z * z) - 1) < 1e-14
                ? [new(x, y, z)]
            : Direction.Along(x, y, z) is { } axis ? [axis]
            : [],
            _ => [.. Named.Where(named => named.Word == ArgumentTypes.Spelled(value)).Select(named => named.Axis)],
        };

    private static Value Write(Direction axis) =>
        Array.Find(Named, named => named.Axis == axis).Word is { } word
            ? new Value.Word(word)
            : new Value.Items([new Value.Number(axis.X), new Value.Number(axis.Y), new Value.Number(axis.Z)]);
}
