using System.Globalization;

namespace Zonal.Data;

/// <summary>Reads the last columns of a batch as covariates, each as numbers or as the labels of categories.</summary>
/// <param name="Names">As the table spells them.</param>
/// <param name="Categorical">Those that hold text or booleans.</param>
/// <param name="Booleans">Those that hold booleans.</param>
internal sealed record CovariateCells(
    ImmutableArray<string> Names,
    ImmutableArray<string> Categorical,
    ImmutableArray<string> Booleans
)
{
    /// <summary>A column's type is settled from all its rows, so that every batch reads it alike.</summary>
    public static Fin<CovariateCells> Of(Table table, ImmutableArray<string> columns)
    {
        var (names, categorical, booleans) = (new List<string>(), new List<string>(), new List<string>());
        foreach (var column in columns)
        {
            if (table.Find(column).Fails(out var field, out var error) || field.Settle().Fails(out var type, out error))
            {
                return error;
            }
            if (type == ColumnType.Time)
            {
                return new MentionError(
                    column,
                    $"the covariate {Wording.Quoted(field.Name)} holds dates or times; make a number of it with `derive`"
                );
            }
            if (names.Contains(field.Name))
            {
                return new MentionError(column, $"the covariate {Wording.Quoted(field.Name)} is named twice; name it once");
            }
            names.Add(field.Name);
            if (type is ColumnType.Text or ColumnType.Boolean)
            {
                categorical.Add(field.Name);
            }
            if (type == ColumnType.Boolean)
            {
                booleans.Add(field.Name);
            }
        }
        return new CovariateCells([.. names], [.. categorical], [.. booleans]);
    }

    public static CovariateColumn Carried(Values cells) =>
        cells is Values<double> numbers ? new(numbers.Data, null) : new(null, cells.As<string>());

    /// <summary>A table's columns, and then the covariates. One whose name is taken gets the prefix `covariate_`.</summary>
    public static ImmutableArray<Column> After(ImmutableArray<Column> columns, Points points, PointBatch batch)
    {
        for (var i = 0; i < points.Covariates.Length; i++)
        {
            var name = points.Covariates[i];
            var cells = batch.Covariates.ElementAtOrDefault(i);
            Values values = points.Categorical.Contains(name)
                ? new Values<string?>(cells?.Labels ?? [])
                : new Values<double>(cells?.Numbers ?? []);
            while (columns.Any(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                name = $"covariate_{name}";
            }
            columns = columns.Add(new(name, values));
        }
        return columns;
    }

    /// <summary>The positions of the covariates that are numbers, given that of the first covariate.</summary>
    public IEnumerable<int> Numeric(int first) =>
        Enumerable.Range(first, Names.Length).Where(column => !Categorical.Contains(Names[column - first]));

    /// <param name="batch">The cells as the table has them.</param>
    /// <param name="readLeading">Reads the columns before the covariates, and keeps every row.</param>
    public Fin<Batch> Read(Batch batch, Func<Batch, Fin<Batch>> readLeading)
    {
        if (Names.IsEmpty)
        {
            return readLeading(batch);
        }
        var first = batch.Columns.Length - Names.Length;
        return from leading in readLeading(batch.WithColumns(batch.Columns[..first]))
               from own in Outcomes.Each(Names.Length, i => Typed(batch.Columns[first + i], Names[i], batch.Origin))
               let whole = leading.WithColumns([.. leading.Columns, .. own])
               select Enumerable.Range(0, Names.Length).Aggregate(whole, (noted, i) => Doubted(noted, own[i], Names[i]));
    }

    // One mistyped cell turns a column of numbers into categories, and R writes NA for a missing category.
    private static Batch Doubted(Batch batch, Values cells, string name)
    {
        if (cells is not Values<string?> { Data: var labels })
        {
            return batch;
        }
        var isNumber = Array.ConvertAll(labels, label => double.TryParse(label, CultureInfo.InvariantCulture, out _));
        if (2 * isNumber.Count(number => number) > labels.Length)
        {
            return batch.Remarking(
                row => labels[row] is not null && !isNumber[row],
                rows => new Remark.Flagged(
                    $"{Wording.Quoted(name)} is not a number, so the whole column was read as categories; "
                        + "if it holds numbers, correct the cell, or add it to `missing=[..]` in `read`",
                    rows
                )
            );
        }
        return FlaggingNa(batch, labels, name, "a category");
    }

    /// <summary>Flags the labels that other programs write for a missing one.</summary>
    public static Batch FlaggingNa(Batch batch, string?[] labels, string name, string readAs) =>
        batch.Remarking(
            row => labels[row] is "NA" or "N/A" or "#N/A" or "NaN" or "<NA>",
            rows => new Remark.Flagged(
                $"{Wording.Quoted(name)} is NA or the like, which was read as {readAs}; "
                    + "if it stands for no value, add it to `missing=[..]` in `read`",
                rows
            )
        );

    // Booleans are parsed first, so that TRUE and true are one category.
    private Fin<Values> Typed(Values cells, string name, Origin origin) =>
        Booleans.Contains(name)
            ? Coercion
                .To(ColumnType.Boolean, cells, name, origin)
                .Bind(truths => Coercion.To(ColumnType.Text, truths, name, origin))
            : Coercion.To(Categorical.Contains(name) ? ColumnType.Text : ColumnType.Number, cells, name, origin);
}
