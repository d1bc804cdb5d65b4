using Parquet.Meta;
using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>One pass over a column of a Parquet file. Its pages are decoded on the threads, a few ahead of the rows that are taken.</summary>
internal sealed class PagedColumn : IColumnPass
{
    private readonly FileStream stream;
    private readonly IEnumerator<Values> pages;
    private Values? page;
    private int used;

    public PagedColumn(InputFile file, PageDecoder decoder, bool isOptional, IEnumerable<ColumnMetaData> chunks, int ahead)
    {
        stream = file.Open(buffered: false);
        pages = Workers.InOrder(Jobs(decoder, isOptional, chunks), ahead).GetEnumerator();
    }

    public void Begin(int group) { }

    public Values Take(int rows)
    {
        var pieces = new List<(Values Page, int First, int Count)>();
        for (int count; rows > 0; rows -= count, used += count)
        {
            if (page is null || used == page.Count)
            {
                (page, used) = (
                    pages.MoveNext() ? pages.Current : throw new EndOfStreamException("it has fewer cells than rows"),
                    0
                );
            }
            pieces.Add((page, used, count = Math.Min(rows, page.Count - used)));
        }
        return page!.Joined(pieces);
    }

    public void Dispose()
    {
        pages.Dispose();
        stream.Dispose();
    }

    private IEnumerable<Func<Values>> Jobs(PageDecoder decoder, bool isOptional, IEnumerable<ColumnMetaData> chunks)
    {
        var (file, length) = (stream.SafeFileHandle, stream.Length);
        var headers = new BufferedStream(stream, 256);
        foreach (var chunk in chunks)
        {
            Lazy<Values>? dictionary = null;
            // Writers give a dictionary that they lack the offset 0, or none.
            var next =
                chunk.DictionaryPageOffset is > 0 and var first && (first < chunk.DataPageOffset || chunk.DataPageOffset == 0)
                    ? first
                    : chunk.DataPageOffset;
            for (var left = chunk.NumValues; left > 0; )
            {
                headers.Position = next;
                var (header, offset, entries) = (new PageHeader(headers), headers.Position, dictionary);
                next = offset + header.StoredBytes;
                var isData = header.Type is PageType.DATA_PAGE or PageType.DATA_PAGE_V2;
                if (next > length || header.Bytes > chunk.TotalUncompressedSize || (isData && (left -= header.Count) < 0))
                {
                    throw new InvalidDataException("a page runs past its end");
                }
                Values Decode()
                {
                    using var bytes = new PageBytes(file, offset, header, chunk.Codec);
                    return isData
                        ? decoder.Decode(bytes.Span, header, isOptional, entries?.Value)
                        : decoder.Dictionary(bytes.Span, header.Count);
                }
                if (isData)
                {
                    yield return Decode;
                }
                else if (header.Type == PageType.DICTIONARY_PAGE)
                {
                    dictionary = new(Decode);
                }
            }
        }
    }
}
