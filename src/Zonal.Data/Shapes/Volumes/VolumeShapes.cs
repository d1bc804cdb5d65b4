namespace Zonal.Data;

/// <summary>The shapes that the options pick from a label volume.</summary>
internal static class VolumeShapes
{
    private const int MostNamed = 5;

    public static Fin<ImmutableArray<FileShape>> Of(LabelVolume volume, ShapeOptions options) =>
        from masks in Masks(volume, options)
        select masks
            .SelectMany(each =>
                Parts(each.Mask, options.Parts).Select(part => Shape(each.Suffix, part, each.Warning, volume, options))
            )
            .ToImmutableArray();

    private static FileShape Shape(string label, Part part, string? warning, LabelVolume volume, ShapeOptions options) =>
        new(label + part.Suffix, () => Solid(part.Mask, volume, options).Map(shape => shape.Warned(warning, part.Warning)));

    private static Fin<Part[]> Masks(LabelVolume volume, ShapeOptions options)
    {
        var held = volume.Labels;
        var chosen = options.Labels.IsEmpty ? held : [.. held.Intersect(options.Labels)];
        if (chosen.Length == 0)
        {
            return Error.New(
                held.Length > 0 ? $"it has no voxel with the label {Listed(options.Labels, "or")}, only with {Listed(held)}"
                : options.Threshold is { } least ? $"no voxel reaches the threshold of {Wording.Exact(least)}"
                : "every voxel is 0, so it holds no shape"
            );
        }
        var isSoft = options.Labels.IsEmpty && SoftMasks.IsSoft(volume);
        if (isSoft && !options.EachLabel)
        {
            var half = held[^1] / 2.0;
            var cut = $"its edges are blurred, so it was cut at {Wording.Exact(half)}, half its greatest value; choose with `threshold=`";
            return new Part[] { new("", Mask.Of(volume.Runs.Where(run => run.Label >= half).Select(run => run.Run)), cut) };
        }
        var wanted = chosen.ToHashSet();
        var runs = volume.Runs.Where(run => wanted.Contains(run.Label));
        if (options.EachLabel)
        {
            var doubt = isSoft ? "its values look like blurred edges and not like labels; leave out `labels=`" : null;
            return runs.GroupBy(run => run.Label, run => run.Run)
                .OrderBy(label => label.Key)
                .Select(label => new Part($"#label{label.Key}", Mask.Of(label), doubt))
                .ToArray();
        }
        var warning =
            options.Labels.IsEmpty && held.Length > 1
                ? $"its labels ({Wording.Grouped(held.Length)}, from {held[0]} to {held[^1]}) were taken together as one shape; choose with `labels=`"
            : options.Labels.Except(held).ToArray() is [_, ..] absent ? $"it has no voxel with the label {Listed(absent, "or")}"
            : null;
        return new Part[] { new("", Mask.Of(runs.Select(run => run.Run)), warning) };
    }

    private static IEnumerable<Part> Parts(Mask mask, ShapeParts choice)
    {
        var parts = choice == ShapeParts.All ? [mask] : mask.Parts();
        return choice == ShapeParts.Each ? parts.Select((part, i) => new Part(FileShape.PartSuffix(i), part))
            : parts.Length == 1 ? [new("", mask)]
            : [new("", parts[0], PartWarnings.LeftOut(parts.Length - 1, 1 - ((double)parts[0].Count / mask.Count)))];
    }

    private static Fin<Shape> Solid(Mask mask, LabelVolume volume, ShapeOptions options)
    {
        var whole = options.Fill ? mask.Filled() : mask;
        var grid = volume.Grid ?? VoxelGrid.Unit;
        return Isosurface
            .Of(whole, options.Voxel is { } size ? grid.Resized(size) : grid)
            .Bind(Solids.Of)
            .Map(shape =>
                shape.Warned(
                    [
                        .. volume.Warnings,
                        options.Voxel is not null ? null
                        : volume.Grid is null
                            ? "it gives no voxel size, so its voxels were taken as cubes of side 1; give it with `voxel=`"
                        : volume.ScaleDoubt,
                        volume.Borders(mask)
                            ? "it reaches the border of its volume and was closed there, so it may be cut off"
                            : null,
                        whole.Count > mask.Count ? PartWarnings.Filled(1 - ((double)mask.Count / whole.Count)) : null,
                    ]
                )
            );
    }

    private static string Listed(IEnumerable<long> labels, string last = "and") =>
        Wording.Listed(labels.Select(label => Wording.Exact(label)), last, MostNamed);

    private sealed record Part(string Suffix, Mask Mask, string? Warning = null);
}
