namespace Zonal.Data;

/// <summary>What is made of a file whose object is in separate parts.</summary>
public enum ShapeParts
{
    /// <summary>One shape of all the parts.</summary>
    All,

    /// <summary>The part with the greatest volume.</summary>
    Largest,

    /// <summary>A shape for each part.</summary>
    Each,
}

/// <summary>How the files of an archive become shapes.</summary>
public sealed record ShapeOptions
{
    /// <summary>For volumes: a voxel's size along the columns, rows and slices, in place of the file's.</summary>
    public (double X, double Y, double Z)? Voxel { get; init; }

    /// <summary>For volumes: the labels that together are the shape. With none, every voxel that is not 0 belongs to it.</summary>
    public ImmutableArray<long> Labels { get; init; } = [];

    /// <summary>For volumes: a shape for each label, in place of <see cref="Labels"/>.</summary>
    public bool EachLabel { get; init; }

    /// <summary>For volumes of grey values or probabilities: the least value that belongs to the shape, in place of labels.</summary>
    public double? Threshold { get; init; }

    public ShapeParts Parts { get; init; }

    /// <summary>Whether cavities count as solid.</summary>
    public bool Fill { get; init; }

    /// <summary>Whether the holes of an open mesh are closed, however large they are.</summary>
    public bool Cap { get; init; }

    internal bool Splits => EachLabel || Parts == ShapeParts.Each;
}
