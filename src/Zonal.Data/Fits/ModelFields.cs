using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>
/// Named lists of numbers or of texts, stored as one flat table with a version and a checksum. It knows nothing of the sphere,
/// so a model on any manifold fits in it. A field that is absent or misshapen throws <see cref="FormatException"/>.
/// </summary>
internal sealed class ModelFields
{
    /// <summary>Raised only when an older reader would misread a model; it already skips new fields and refuses new forms.</summary>
    public const int Version = 1;

    private const string Checksum = "sha256";
    private readonly Dictionary<string, Entries> fields;
    private readonly string prefix;

    public ModelFields()
        : this(new(StringComparer.Ordinal), "") => Put("version", Version);

    private ModelFields(Dictionary<string, Entries> fields, string prefix) => (this.fields, this.prefix) = (fields, prefix);

    public static ImmutableArray<string> Columns { get; } = ["model_field", "model_index", "model_number", "model_text"];

    /// <summary>The fields whose names begin with this one and a slash.</summary>
    public ModelFields this[string name] => new(fields, $"{prefix}{name}/");

    /// <summary>The rows may be in any order.</summary>
    public static ModelFields Of(IEnumerable<(string Field, double Index, double Number, string? Text)> rows)
    {
        var model = new ModelFields(new(StringComparer.Ordinal), "");
        foreach (var field in rows.GroupBy(row => row.Field))
        {
            var ordered = field.OrderBy(row => row.Index).ToArray();
            model.fields[field.Key] = new([.. ordered.Select(row => row.Number)], [.. ordered.Select(row => row.Text)]);
        }
        return model;
    }

    private IEnumerable<KeyValuePair<string, Entries>> InOrder =>
        fields.Where(pair => pair.Value.Count > 0).OrderBy(pair => pair.Key, StringComparer.Ordinal);

    public bool IsIntact => Texts(Checksum) is [var stored] && stored == Digest();

    /// <summary>A model table with its checksum blank, and any other table as it is.</summary>
    public static Fin<Table> WithoutChecksum(Table table) =>
        Columns.All(table.Names.Contains)
        && table.Fields.Count(field => Columns.Contains(field.Name) && field.Declared == ColumnType.Text) == 2
            ? table.Derive(Columns[3], Expr.If(Expr.Column(Columns[0]).EqualTo(Checksum), "", Expr.Column(Columns[3])))
            : table;

    public void Put(string name, params IEnumerable<double> numbers) => fields[prefix + name] = new([.. numbers], null);

    public void Put(string name, params IEnumerable<string> texts) => fields[prefix + name] = Entries.Of([.. texts]);

    /// <summary>An empty list has no rows, so an absent field is empty.</summary>
    public double[] Numbers(string name) => Field(name).Numbers.AsSpan().ToArray();

    public double[] Numbers(string name, int count) => Numbers(name) is var all && all.Length == count ? all : throw Bad(name);

    public string[] Texts(string name) =>
        Field(name) is var field ? Array.ConvertAll(field.Texts ?? new string?[field.Count], text => text ?? "") : [];

    public string[] Texts(string name, int count) => Texts(name) is var all && all.Length == count ? all : throw Bad(name);

    public double Number(string name) => Numbers(name, 1)[0];

    public string Text(string name) => Texts(name, 1)[0];

    public FormatException Bad(string name) => new($"its field {Wording.Quoted(prefix + name)} is missing or misshapen");

    public Table ToTable()
    {
        var cells = Sealed().InOrder.SelectMany(field => field.Value.Cells);
        return Table.Of(
            Column.Of(Columns[0], InOrder.SelectMany(field => Enumerable.Repeat(field.Key, field.Value.Count))),
            Column.Of(Columns[1], InOrder.SelectMany(field => Spans.Generate(field.Value.Count, i => i))),
            Column.Of(Columns[2], cells.Select(cell => cell.Number)),
            Column.Of(Columns[3], cells.Select(cell => cell.Text))
        );
    }

    /// <summary>Every bit of every field, for a cache that checks its own entries; this is no stored format.</summary>
    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (var (name, cells) in InOrder)
        {
            writer.Write(name);
            if (cells.Texts is [not null, ..] texts)
            {
                writer.Write(-cells.Count);
                Array.ForEach(texts, text => writer.Write(text ?? ""));
            }
            else
            {
                writer.Write(cells.Count);
                writer.Write(MemoryMarshal.AsBytes(cells.Numbers.AsSpan()));
            }
        }
        return bytes.ToArray();
    }

    public static ModelFields FromBytes(byte[] bytes)
    {
        var model = new ModelFields(new(capacity: 16, StringComparer.Ordinal), "");
        using var reader = new BinaryReader(new MemoryStream(bytes));
        while (reader.BaseStream.Position < bytes.Length)
        {
            var (name, count) = (reader.ReadString(), reader.ReadInt32());
            model.fields[name] =
                count < 0
                    ? Entries.Of(Spans.Generate<string?>(-count, _ => reader.ReadString()))
                    : new(ReadNumbers(reader.BaseStream, count), null);
        }
        return model;
    }

    /// <summary>Adds the checksum, and gives these fields.</summary>
    public ModelFields Sealed()
    {
        Put(Checksum, Digest());
        return this;
    }

    public void Put(ModelFields others) => others.fields.ToList().ForEach(field => fields[prefix + field.Key] = field.Value);

    private static double[] ReadNumbers(Stream bytes, int count)
    {
        var numbers = new double[count];
        bytes.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }

    private Entries Field(string name) => fields.GetValueOrDefault(prefix + name) ?? new([], null);

    // Parquet's own page checksums are optional, and a changed digit would otherwise predict wrongly without a word.
    private string Digest()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        void Write(string text)
        {
            writer.Write(Encoding.UTF8.GetByteCount(text));
            writer.Write(Encoding.UTF8.GetBytes(text));
        }
        foreach (var (name, cells) in InOrder.Where(field => field.Key != Checksum))
        {
            Write(name);
            writer.Write(cells.Count);
            foreach (var (number, text) in cells.Cells)
            {
                writer.Write(double.IsNaN(number) ? -1 : BitConverter.DoubleToInt64Bits(number + 0.0));
                Write(text ?? "");
            }
        }
        return Convert.ToHexStringLower(SHA256.HashData(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
    }

    // Numbers alone have no texts, and texts have NaN for their numbers.
    private sealed record Entries(double[] Numbers, string?[]? Texts)
    {
        public int Count => Numbers.Length;

        public IEnumerable<(double Number, string? Text)> Cells => Numbers.Select((number, i) => (number, Texts?[i]));

        public static Entries Of(string?[] texts) => new(Array.ConvertAll(texts, _ => double.NaN), texts);
    }
}
