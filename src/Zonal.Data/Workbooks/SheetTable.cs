using System.Text;

namespace Zonal.Data;

/// <summary>A workbook's sheet as a table, by the rules for a text file's header and cells.</summary>
internal static class SheetTable
{
    public static Fin<FileTable> Open(InputFile file, int part, ReadOptions options) =>
        from sheet in Workbook.Read(file, options)
        from layout in TextLayout.WithHeader(
            new(default, sheet.Rows, [], null),
            line => $"{file.Name}, sheet {Wording.Quoted(sheet.Name)}, row {line}",
            options
        )
        select Describe(file, part, sheet, layout, new(options.DecimalComma == true, options.Missing));

    private static FileTable Describe(InputFile file, int part, Sheet sheet, TextLayout layout, Spelling spelling)
    {
        var rows = Array.FindAll(sheet.Rows, row => row.Line >= layout.FirstLine);
        WrittenValues Cells(Range range, int column)
        {
            var cells = Array.ConvertAll(rows[range], row => Encoding.UTF8.GetBytes(row.Cells[column]));
            return WrittenValues.Packed(
                Array.ConvertAll(cells, cell => cell.Length),
                [.. cells.SelectMany(cell => cell)],
                spelling
            );
        }
        ColumnType[] Types(int column) => [.. Flow.Batches(rows.Length).SelectMany(range => Cells(range, column).Narrowest())];
        Fin<Batch> Slice(Range range, int[] columns)
        {
            var some = rows[range];
            var origin = new Origin(file.Name, part, range.Start.Value, some.Length, [.. some.Select(row => row.Line)])
            {
                Sheet = sheet.Name,
            };
            var titles = Origin.OfLines(file.Name, [.. layout.DoubtfulTitles]) with { Sheet = sheet.Name };
            return new Batch(origin, [.. columns.Select(column => Cells(range, column))])
            {
                Remarks =
                    origin.FirstRow == 0 && titles.Count > 0
                        ? [new Remark.LeftOut("the row does not fit the table below it, so it was taken for a title", titles)]
                        : [],
            }.Remarking(
                row => some[row].Cells[0].Equals("total", StringComparison.OrdinalIgnoreCase),
                totals => new Remark.Flagged("the row begins with `Total`, but was read as data", totals)
            );
        }
        return new(
            file,
            [.. layout.Names.Select((name, i) => new FileColumn(name, null, () => Types(i)))],
            columns => Flow.Batches(rows.Length).Select(range => (Func<Fin<Batch>>)(() => Slice(range, columns))),
            [new("format", "workbook"), new("sheet", sheet.Name), new("title_lines", Wording.Exact(layout.TitleLines))]
        );
    }
}
