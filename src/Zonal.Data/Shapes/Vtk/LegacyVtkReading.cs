namespace Zonal.Data;

/// <summary>VTK's legacy format up to version 5.1, as text or big-endian binary: polygonal data, or a grid of flat cells.</summary>
internal ref struct LegacyVtkReading(ReadOnlySpan<byte> content)
{
    private readonly ReadOnlySpan<byte> content = content;
    private readonly VtkCells cells = new();
    private MeshText text = new(content);
    private bool isBinary;

    public static Fin<Mesh> Read(ReadOnlySpan<byte> content)
    {
        if (!content.StartsWith("# vtk DataFile"u8))
        {
            return Error.New("it does not begin with `# vtk DataFile`; if it is VTK's XML, name it .vtp");
        }
        var reading = new LegacyVtkReading(content);
        reading.ReadHeader();
        reading.ReadSections();
        return reading.cells.Build();
    }

    private void ReadHeader()
    {
        PassLine();
        PassLine();
        var (encoding, _, kind) = (Word(), Word(), Word());
        isBinary = encoding == "BINARY";
        if (!isBinary && encoding != "ASCII")
        {
            throw Expected("`ASCII` or `BINARY` in line 3");
        }
        if (kind is not ("POLYDATA" or "UNSTRUCTURED_GRID"))
        {
            throw new MalformedFileException(
                $"it holds {Wording.Quoted(kind)} and no surface; save a mesh as polygonal data, or a mask as NRRD"
            );
        }
    }

    private void ReadSections()
    {
        (double[] Corners, double[] Ends)? grid = null;
        for (var section = Word(); section is not ("" or "POINT_DATA" or "CELL_DATA"); section = Word())
        {
            switch (section)
            {
                case "POINTS":
                    cells.AddPoints(Numbers(3L * Count(), Word()));
                    break;
                case "VERTICES" or "LINES" or "POLYGONS" or "TRIANGLE_STRIPS":
                    var (corners, ends) = Cells();
                    cells.AddCells(
                        corners,
                        ends,
                        _ =>
                            section switch
                            {
                                "POLYGONS" => VtkCells.Polygon,
                                "TRIANGLE_STRIPS" => VtkCells.Strip,
                                _ => 0,
                            }
                    );
                    break;
                case "CELLS":
                    grid = Cells();
                    break;
                case "CELL_TYPES" when grid is { } listed:
                    var types =
                        Count() == listed.Ends.Length
                            ? Numbers(listed.Ends.Length, "int")
                            : throw Expected("a type for each cell");
                    cells.AddCells(listed.Corners, listed.Ends, cell => types[cell]);
                    grid = null;
                    break;
                case "FIELD":
                    PassField();
                    break;
                default:
                    throw Expected($"a section in place of {Wording.Quoted(section)}");
            }
        }
        if (grid is not null)
        {
            throw Expected("`CELL_TYPES`");
        }
    }

    private (double[] Corners, double[] Ends) Cells()
    {
        var (count, size) = (Count(), Count());
        if (Takes("OFFSETS"))
        {
            var offsets = Numbers(count, Word());
            return (Takes("CONNECTIVITY") ? Numbers(size, Word()) : throw Expected("`CONNECTIVITY`"), [.. offsets.Skip(1)]);
        }
        // Before version 5, each cell is its number of corners and then the corners.
        var numbers = Numbers(size, "int");
        var (corners, ends) = (new List<double>(size), new List<double>());
        for (var at = 0; ends.Count < count; at += 1 + (int)numbers[at])
        {
            if (at >= size || !(numbers[at] >= 0 && numbers[at] < size - at))
            {
                throw MalformedFileException.Damaged($"cell {ends.Count + 1} lies outside the list of corners");
            }
            corners.AddRange(numbers.AsSpan(at + 1, (int)numbers[at]));
            ends.Add(corners.Count);
        }
        return ([.. corners], [.. ends]);
    }

    private void PassField()
    {
        Word();
        for (var arrays = Count(); arrays > 0; arrays--)
        {
            if (Word() == "NULL_ARRAY")
            {
                continue;
            }
            var (count, type) = ((long)Count() * Count(), Word());
            if (type == "STRING")
            {
                PassStrings(count);
                PassMetadata();
            }
            else
            {
                Numbers(count, type);
            }
        }
    }

    // 3D Slicer names its coordinate system so. In binary, the top two bits of a string's length say how many bytes that length takes.
    private void PassStrings(long count)
    {
        PassLine();
        for (; count > 0; count--)
        {
            if (text.Remaining == 0)
            {
                throw Expected("a string");
            }
            if (!isBinary)
            {
                PassLine();
                continue;
            }
            var prefix = Bytes(8 >> (content[text.Position] >> 6));
            var length = prefix[0] & 0x3FL;
            foreach (var next in prefix[1..])
            {
                length = (length << 8) | next;
            }
            Bytes(length);
        }
    }

    private double[] Numbers(long count, string type)
    {
        var format = new PackedNumbers(VtkCells.TypeOf(type), IsBigEndian: true);
        if (count > VtkCells.MostNumbers || count * (isBinary ? format.Size : 2) > text.Remaining)
        {
            throw VtkCells.Overclaim(count);
        }
        var numbers = new double[count];
        if (isBinary)
        {
            PassLine();
            format.Read(Bytes(count * format.Size), numbers);
        }
        for (var i = 0; !isBinary && i < count; i++)
        {
            if (!text.NextWord() || !text.Number(out numbers[i]))
            {
                throw new MalformedFileException(text.Failure(text.Expected("a number")).Message);
            }
        }
        PassMetadata();
        return numbers;
    }

    // It ends at an empty line.
    private void PassMetadata()
    {
        if (Takes("METADATA"))
        {
            do
            {
                PassLine();
            } while (text.HasWord());
        }
    }

    private ReadOnlySpan<byte> Bytes(long count)
    {
        var start = count <= text.Remaining ? text.Position : throw MalformedFileException.Damaged("it ends within an array");
        text.Pass((int)count);
        return content.Slice(start, (int)count);
    }

    private void PassLine()
    {
        text.SkipLine();
        text.Pass(text.Position > 0 && content[(text.Position - 1)..].StartsWith("\r\n"u8) ? 1 : 0);
    }

    private bool Takes(string word)
    {
        var before = text;
        var isNext = Word() == word;
        text = isNext ? text : before;
        return isNext;
    }

    private string Word() => text.NextWord() ? text.Name().ToUpperInvariant() : "";

    private int Count() => text.NextWord() && text.Integer(out var count) && count >= 0 ? count : throw Expected("a count");

    private readonly MalformedFileException Expected(string what) =>
        MalformedFileException.Damaged($"expected {what}, near byte {Wording.Grouped(text.Position)}");
}
