using System.Globalization;

namespace Zonal.Data;

/// <summary>What a column holds. Any cell may be missing.</summary>
public enum ColumnType
{
    /// <summary>A double; NaN is missing.</summary>
    Number,
    Integer,
    Text,
    Boolean,

    /// <summary>An instant in UTC.</summary>
    Time,
}

/// <summary>What a Parquet file said of a column beyond its type, so that saving it can say the same.</summary>
internal enum StoredForm
{
    Usual,

    /// <summary>Times on a clock whose zone is not known.</summary>
    LocalTime,

    /// <summary>Texts that stand for bytes, as <see cref="ByteText"/> spells them.</summary>
    Bytes,
}

/// <summary>One column of one batch.</summary>
internal abstract class Values : IKeptCells
{
    public abstract int Count { get; }

    /// <summary>Null for the cells of a text file, which take the type that their reader asks for.</summary>
    public abstract ColumnType? Type { get; }

    public StoredForm Form { get; init; }

    public static Values Missing(ColumnType type, int count) => Empty(type).Take(Numerics.Spans.Generate(count, _ => -1));

    public static Values Empty(ColumnType type) =>
        type switch
        {
            ColumnType.Number => new Values<double>([]),
            ColumnType.Integer => new Values<long?>([]),
            ColumnType.Boolean => new Values<bool?>([]),
            ColumnType.Time => new Values<DateTime?>([]),
            _ => new Values<string?>([]),
        };

    /// <summary>The cell as text that reads back to the same value, or null if it is missing.</summary>
    public abstract string? Text(int row);

    public abstract bool IsMissing(int row);

    public virtual bool AreSame(int row, int other) => Text(row) == Text(other);

    public virtual int HashOf(int row) => Text(row)?.GetHashCode(StringComparison.Ordinal) ?? 0;

    /// <summary>The given rows; -1 gives a missing cell.</summary>
    public abstract Values Take(int[] rows);

    public abstract Values Slice(int first, int count);

    /// <summary>Joins pieces that have this one's type.</summary>
    public abstract Values Concat(IEnumerable<Values> pieces);

    public T[] As<T>() => ((Values<T>)this).Data;

    IKeptCells IKeptCells.Take(int[] rows) => Take(rows);
}

/// <summary>T is double, long?, string?, bool? or DateTime?.</summary>
internal sealed class Values<T>(T[] data) : Values
{
    public static readonly T Absent = typeof(T) == typeof(double) ? (T)(object)double.NaN : default!;

    public T[] Data => data;

    public override int Count => data.Length;

    public override ColumnType? Type =>
        data switch
        {
            double[] => ColumnType.Number,
            long?[] => ColumnType.Integer,
            bool?[] => ColumnType.Boolean,
            DateTime?[] => ColumnType.Time,
            _ => ColumnType.Text,
        };

    public override string? Text(int row) =>
        data[row] switch
        {
            double number => double.IsNaN(number) ? null : Wording.Exact(number),
            long integer => integer.ToString(CultureInfo.InvariantCulture),
            bool truth => truth ? "true" : "false",
            DateTime time => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture),
            var other => other as string,
        };

    public override bool IsMissing(int row) => data[row] is null or double.NaN;

    public override bool AreSame(int row, int other) => EqualityComparer<T>.Default.Equals(data[row], data[other]);

    public override int HashOf(int row) => data[row]?.GetHashCode() ?? 0;

    public override Values Take(int[] rows)
    {
        var taken = new T[rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            taken[i] = rows[i] < 0 ? Absent : data[rows[i]];
        }
        return new Values<T>(taken) { Form = Form };
    }

    public override Values Slice(int first, int count) =>
        count == data.Length ? this : new(data[first..(first + count)]) { Form = Form };

    public override Values Concat(IEnumerable<Values> pieces)
    {
        Values[] all = [this, .. pieces];
        var (joined, filled) = (GC.AllocateUninitializedArray<T>(all.Sum(piece => piece.Count)), 0);
        foreach (var piece in all)
        {
            piece.As<T>().CopyTo(joined, filled);
            filled += piece.Count;
        }
        var forms = all.Where(piece => piece.Count > 0).Select(piece => piece.Form).Distinct().ToArray();
        return new Values<T>(joined) { Form = forms is [var shared] ? shared : StoredForm.Usual };
    }
}
