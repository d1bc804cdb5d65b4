using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Zonal.Data;

/// <summary>Keeps batches for later: in memory up to a budget, and beyond it in a temporary file that vanishes on closing.</summary>
internal sealed class Spill(long memoryBudget = 64 << 20) : IDisposable
{
    private readonly Lazy<SafeFileHandle> file = new(() =>
        File.OpenHandle(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, FileOptions.DeleteOnClose)
    );

    private long kept;

    public Func<Fin<Batch>> Keep(Batch batch)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        var origin = batch.Origin;
        Write(writer, Numerics.Spans.Generate(batch.Count, row => (int)(origin.Row(row) - origin.FirstRow - 1)));
        Write(writer, origin.Lines ?? []);
        Func<BinaryReader, Values>[] readers = [.. batch.Columns.Select(column => Write(writer, column))];
        var stored = Store(stream.ToArray());
        var bare = origin with { Lines = null, Kept = null };
        return () =>
            Disk.Guard<Batch>(
                "the temporary folder",
                () =>
                {
                    using var reader = new BinaryReader(new MemoryStream(stored()));
                    var (rows, lines) = (Read<int>(reader), Read<long>(reader));
                    return new Batch(
                        bare with
                        {
                            Kept = rows,
                            Lines = lines.Length == 0 ? null : lines,
                        },
                        [.. readers.Select(read => read(reader))]
                    );
                }
            );
    }

    public void Dispose()
    {
        if (file.IsValueCreated)
        {
            file.Value.Dispose();
        }
    }

    private static Func<BinaryReader, Values> Write(BinaryWriter writer, Values values)
    {
        switch (values)
        {
            case WrittenValues written:
                var spelling = written.Spelling;
                Write(writer, Numerics.Spans.Generate(written.Count, row => written[row].Length));
                Write<byte>(writer, [.. Enumerable.Range(0, written.Count).SelectMany(row => written[row].ToArray())]);
                return reader => WrittenValues.Packed(Read<int>(reader), Read<byte>(reader), spelling);
            case Values<string?> texts:
                Write(writer, Array.ConvertAll(texts.Data, text => text is null ? -1 : Encoding.UTF8.GetByteCount(text)));
                Array.ForEach(texts.Data, text => writer.Write(Encoding.UTF8.GetBytes(text ?? "")));
                return reader => new Values<string?>(
                    Array.ConvertAll(
                        Read<int>(reader),
                        length => length < 0 ? null : Encoding.UTF8.GetString(reader.ReadBytes(length))
                    )
                );
            default:
                return values switch
                {
                    Values<double> numbers => WritePlain(writer, numbers),
                    Values<long?> integers => WritePlain(writer, integers),
                    Values<bool?> truths => WritePlain(writer, truths),
                    _ => WritePlain(writer, (Values<DateTime?>)values),
                };
        }
    }

    private static Func<BinaryReader, Values> WritePlain<T>(BinaryWriter writer, Values<T> values)
    {
        Write(writer, values.Data);
        return reader => new Values<T>(Read<T>(reader));
    }

    private static void Write<T>(BinaryWriter writer, T[] items)
    {
        writer.Write(items.Length);
        writer.Write(Bytes(items));
    }

    private static T[] Read<T>(BinaryReader reader)
    {
        var items = new T[reader.ReadInt32()];
        reader.ReadExactly(Bytes(items));
        return items;
    }

    // Only for types that hold no reference. Nullable ones qualify, though no constraint can say so.
    private static Span<byte> Bytes<T>(T[] items) =>
        MemoryMarshal.CreateSpan(
            ref Unsafe.As<T, byte>(ref MemoryMarshal.GetArrayDataReference(items)),
            items.Length * Unsafe.SizeOf<T>()
        );

    private Func<byte[]> Store(byte[] bytes)
    {
        var length = bytes.Length;
        var offset = Interlocked.Add(ref kept, length) - length - memoryBudget;
        if (offset < 0)
        {
            return Held(bytes);
        }
        RandomAccess.Write(file.Value, bytes, offset);
        return () =>
        {
            var read = new byte[length];
            return RandomAccess.Read(file.Value, read, offset) == length ? read : throw new EndOfStreamException();
        };

        static Func<byte[]> Held(byte[] held) => () => held;
    }
}
