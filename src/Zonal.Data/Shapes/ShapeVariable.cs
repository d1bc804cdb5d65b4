namespace Zonal.Data;

/// <summary>Something known of each shape, as a term of a linear model: numbers, or classes.</summary>
/// <param name="Name">Of its column.</param>
/// <param name="Values">For each shape, the number or the class's index; NaN if it is missing or infinite.</param>
/// <param name="Classes">Null for numbers.</param>
internal sealed record ShapeVariable(string Name, double[] Values, string[]? Classes)
{
    /// <summary>A joined label; failing that, a column of the shapes table, or `size`.</summary>
    public static Fin<ShapeVariable> Find(ShapeFeatures features, string name)
    {
        var items = features.Source.Items;
        var size = Column.Of("size", items.Select(LogSize));
        return from facts in ShapeTables.Facts([.. items.Select(item => (item.Name, item.Facts))], null).Collect()
               let known = features.Labels.Columns.Concat(facts.Skip(1)).Append(size).DistinctBy(column => column.Name).ToArray()
               from field in Table
                   .Of(known)
                   .Find(name)
                   .Reworded(error => features.Labels.Columns.IsEmpty ? (Error)features.Labels.Find(name) : error)
               let column = known.First(each => each.Name == field.Name)
               select Of(column) with
               {
                   Name = column == size ? "log size" : column.Name,
               };
    }

    /// <summary>With only the classes that these shapes have.</summary>
    public ShapeVariable Among(int[] rows)
    {
        double[] present = [.. rows.Select(row => Values[row]).Distinct().Order()];
        return Classes is null
            ? this
            : new(
                Name,
                Array.ConvertAll(Values, value => present.Contains(value) ? Array.IndexOf(present, value) : double.NaN),
                Array.ConvertAll(present, value => Classes[(int)value])
            );
    }

    public int TermCount => Classes is null ? 1 : Classes.Length - 1;

    /// <summary>The model's terms at one value: the number, or an indicator of each class but the first.</summary>
    public double[] Terms(double value) =>
        Classes is null ? [value] : Numerics.Spans.Generate(TermCount, k => value == k + 1 ? 1.0 : 0);

    private static ShapeVariable Of(Column column) =>
        column.Values switch
        {
            Values<double> numbers => new(
                column.Name,
                Array.ConvertAll(numbers.Data, value => double.IsFinite(value) ? value : double.NaN),
                null
            ),
            Values<long?> integers => new(column.Name, Array.ConvertAll(integers.Data, value => value ?? double.NaN), null),
            Values<DateTime?> times => new(
                column.Name,
                Array.ConvertAll(times.Data, time => (time - DateTime.UnixEpoch)?.TotalDays ?? double.NaN),
                null
            ),
            _ => Of(Categories.Of(column)),
        };

    private static ShapeVariable Of(Categories label) =>
        new(label.Name, Array.ConvertAll(label.Members, member => member < 0 ? double.NaN : member), label.Classes);

    // The logarithm of the radius of the ball of equal volume, before any scaling by `align`. A cloud has only its mean radius.
    private static double LogSize(Descriptor item)
    {
        double Fact(string name, double otherwise) =>
            item.Facts.FirstOrDefault(fact => fact.Name == name, new(name, otherwise)).Value;
        var volume = Fact("volume", double.NaN);
        return Math.Log((volume > 0 ? Math.Cbrt(volume * 3 / (4 * Math.PI)) : item.Size) / Fact("scale", 1));
    }
}
