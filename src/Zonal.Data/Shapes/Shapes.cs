namespace Zonal.Data;

/// <summary>An archive's item. Loading it is a failure of that item alone.</summary>
/// <param name="Name">The file's path below the glob's fixed folder, without its extension.</param>
/// <param name="Path">As the pipeline spells it.</param>
/// <param name="Load">Reads it afresh, so that each thread holds one shape at a time.</param>
internal sealed record ShapeItem(string Name, string Path, Func<Fin<Shape>> Load)
{
    /// <summary>The one file that holds all of it, if there is such a file.</summary>
    public InputFile? File { get; init; }

    /// <summary>What else than its file and the stages' arguments settles the loaded shape, such as the mean that it is turned to.</summary>
    public string Treatment { get; init; } = "";

    public LoadLog Loads { get; init; } = new(() => [], _ => { });
}

/// <summary>How a shape's loading fared at each stage that watches it: its warnings, or its failure.</summary>
/// <param name="Read">After the shape was loaded.</param>
/// <param name="Replay">In place of loading it.</param>
internal sealed record LoadLog(
    Func<ImmutableArray<Fin<ImmutableArray<string>>>> Read,
    Action<ImmutableArray<Fin<ImmutableArray<string>>>> Replay
);

internal sealed record Rejection(string Path, string Reason);

/// <summary>An archive of shapes. None is read until it is needed.</summary>
public sealed record Shapes : IPoseReference
{
    internal Shapes(ImmutableArray<ShapeItem> items) => Items = items;

    internal ImmutableArray<ShapeItem> Items { get; init; }

    /// <summary>Columns that were joined, by the column `shape`.</summary>
    internal Table? Labels { get; init; }

    /// <summary>About the archive as a whole, such as rows or shapes that were left out.</summary>
    internal ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>The rows that a table of radii lost, until the run has noted them. Such a table is read at once, so no stream carries them.</summary>
    internal ImmutableArray<(string File, string Reason, long[] Lines)> LeftOut { get; init; } = [];

    /// <summary>Whether the shapes are in one pose, so that their coefficients can be compared.</summary>
    internal bool IsPosed { get; init; }

    /// <summary>What `align` did to them.</summary>
    internal Alignment? Alignment { get; init; }
}

/// <summary>The harmonics of an archive's shapes, in the archive's order, and what was set aside.</summary>
public sealed record Descriptors : IComparedShapes
{
    internal Descriptors(Shapes source, ImmutableArray<Descriptor> items, ImmutableArray<Rejection> rejected) =>
        (Source, Items, Rejected) = (source, items, rejected);

    /// <summary>About the archive, and then about each shape.</summary>
    public ImmutableArray<string> Warnings =>
        [.. Source.Warnings, .. Items.SelectMany(item => item.Warnings, (item, warning) => $"{Wording.Quoted(item.Name)}: {warning}")];

    /// <summary>It has the labels, and can load an original again.</summary>
    internal Shapes Source { get; init; }

    internal ImmutableArray<Descriptor> Items { get; init; }

    internal ImmutableArray<Rejection> Rejected { get; init; }

    /// <summary>From each shape's descriptor, or the reason that it has none.</summary>
    internal static Descriptors Of(Shapes shapes, Fin<Descriptor>[] outcomes)
    {
        var (described, rejected) = (ImmutableArray.CreateBuilder<Descriptor>(), ImmutableArray.CreateBuilder<Rejection>());
        for (var i = 0; i < outcomes.Length; i++)
        {
            if (outcomes[i].Fails(out var descriptor, out var error))
            {
                rejected.Add(new(shapes.Items[i].Path, error.Message));
            }
            else
            {
                described.Add(descriptor);
            }
        }
        return new Descriptors(shapes, described.ToImmutable(), rejected.ToImmutable());
    }
}
