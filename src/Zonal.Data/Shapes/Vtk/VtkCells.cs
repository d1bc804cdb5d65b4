namespace Zonal.Data;

/// <summary>The points and cells that both of VTK's formats hold, gathered into a mesh. A fault is a <see cref="MalformedFileException"/>.</summary>
internal sealed class VtkCells
{
    public const int Strip = 6;
    public const int Polygon = 7;
    private const int LastLine = 4;
    private const int Triangle = 5;
    private const int Pixel = 8;
    private const int Quad = 9;

    private readonly MeshBuilder mesh = new();
    private int firstPoint;

    /// <summary>The most numbers in an array of a mesh within the limits.</summary>
    public static long MostNumbers => 3L * MeshBuilder.MostVertices;

    /// <summary>Under the names of the legacy format and of XML.</summary>
    public static StoredType TypeOf(string name) =>
        name.ToLowerInvariant().Replace("vtktype", "", StringComparison.Ordinal) switch
        {
            "char" or "signed_char" or "int8" => StoredType.Int8,
            "unsigned_char" or "uint8" => StoredType.UInt8,
            "short" or "int16" => StoredType.Int16,
            "unsigned_short" or "uint16" => StoredType.UInt16,
            "int" or "vtkidtype" or "int32" => StoredType.Int32,
            "unsigned_int" or "uint32" => StoredType.UInt32,
            "long" or "int64" => StoredType.Int64,
            "unsigned_long" or "uint64" => StoredType.UInt64,
            "float" or "float32" => StoredType.Single,
            "double" or "float64" => StoredType.Double,
            _ => throw new MalformedFileException($"an array has the type {Wording.Quoted(name)}, which is not read; save the surface alone"),
        };

    public static MalformedFileException Overclaim(long count) =>
        count > MostNumbers
            ? new($"an array claims {Wording.Grouped(count)} numbers, past the limit of {Wording.Grouped(MostNumbers)}; decimate the mesh")
            : MalformedFileException.Damaged($"an array claims {Wording.Grouped(count)} numbers, which are not there");

    /// <summary>Later cells number their corners from the first of these.</summary>
    public void AddPoints(double[] coordinates)
    {
        firstPoint = mesh.VertexCount;
        for (var at = 0; at < coordinates.Length; at += 3)
        {
            Require(mesh.AddVertex(coordinates[at], coordinates[at + 1], coordinates[at + 2]));
        }
    }

    /// <param name="corners">Of all the cells, end to end.</param>
    /// <param name="ends">Where each cell ends among the corners.</param>
    /// <param name="typeOf">A cell's type, by its number.</param>
    public void AddCells(double[] corners, double[] ends, Func<int, double> typeOf)
    {
        for (var cell = 0; cell < ends.Length; cell++)
        {
            var start = cell == 0 ? 0 : ends[cell - 1];
            if (!(start <= ends[cell] && ends[cell] <= corners.Length))
            {
                throw MalformedFileException.Damaged($"cell {cell + 1} lies outside the list of corners");
            }
            AddCell((int)typeOf(cell), corners.AsSpan((int)start..(int)ends[cell]));
        }
    }

    public Fin<Mesh> Build() => mesh.Build();

    private static void Require(string? problem)
    {
        if (problem is not null)
        {
            throw new MalformedFileException(problem);
        }
    }

    private void AddCell(int type, ReadOnlySpan<double> corners)
    {
        switch (type)
        {
            case >= 0 and <= LastLine:
                break;
            case Triangle or Polygon or Quad:
                AddFace(corners);
                break;
            case Pixel when corners is [var a, var b, var c, var d]:
                AddFace([a, b, d, c]);
                break;
            case Strip:
                for (var i = 0; i + 2 < corners.Length; i++)
                {
                    AddFace([corners[i + (i % 2)], corners[i + 1 - (i % 2)], corners[i + 2]]);
                }
                break;
            default:
                throw new MalformedFileException($"it has cells of type {type}, which are not flat faces; extract its surface first");
        }
    }

    private void AddFace(ReadOnlySpan<double> corners)
    {
        foreach (var corner in corners)
        {
            mesh.Face.Add((int)(corner < 0 ? corner : firstPoint + corner));
        }
        Require(mesh.EndFace());
    }
}
