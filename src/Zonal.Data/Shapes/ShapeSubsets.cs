namespace Zonal.Data;

/// <summary>Parts of an archive, chosen by the columns of its shapes table.</summary>
internal static class ShapeSubsets
{
    // A name that no user's column has.
    private const string Verdict = "\0";

    public static Fin<Shapes> Filter(Shapes shapes, Expr condition) =>
        Filter(shapes, Columns(shapes, condition.Columns), condition);

    public static Fin<Descriptors> Filter(Descriptors descriptors, Expr condition) =>
        from source in Filter(descriptors.Source, Columns(descriptors), condition)
        let kept = Among(descriptors, source)
        from _ in Outcomes.Require(!kept.Items.IsEmpty, "the condition holds only for shapes that were set aside; loosen it")
        select kept;

    public static Fin<ImmutableArray<(GroupKey Key, Shapes Group)>> Split(Shapes shapes, ImmutableArray<string> columns) =>
        Split(shapes, Columns(shapes, columns), columns);

    /// <summary>A group all of whose shapes were set aside is no group.</summary>
    public static Fin<ImmutableArray<(GroupKey Key, Descriptors Group)>> Split(
        Descriptors descriptors,
        ImmutableArray<string> columns
    ) =>
        Split(descriptors.Source, Columns(descriptors), columns)
            .Map(groups =>
                groups
                    .Select(each => (each.Key, Group: Among(descriptors, each.Group)))
                    .Where(each => !each.Group.Items.IsEmpty)
                    .ToImmutableArray()
            );

    // A shape that could not be measured stays, so that it is still reported as set aside.
    private static Fin<Shapes> Filter(Shapes shapes, Known known, Expr condition) =>
        from _ in known.Table.Filter(condition)
        from columns in known.Table.Derive(Verdict, condition).Bind(table => table.Collect())
        let truths = columns[^1].Values.As<bool?>()
        let undecided = shapes
            .Items.Where((item, i) => truths[i] is null && !known.Unmeasured.Contains(item.Name))
            .Select(item => item.Name)
            .ToArray()
        from __ in Outcomes.Require(
            truths.Contains(true),
            $"the condition holds for none of the {Wording.Counted(shapes.Items.Length, "shape")}; loosen it"
        )
        select shapes with
        {
            Items = [.. shapes.Items.Where((item, i) => truths[i] ?? known.Unmeasured.Contains(item.Name))],
            Warnings =
                undecided.Length == 0
                    ? shapes.Warnings
                    : shapes.Warnings.Add(
                        $"{Wording.Counted(undecided.Length, "shape")} left out ({Wording.Listed(undecided, most: 3)}): a value that the condition needs is missing"
                    ),
        };

    // The archive's warnings were given before it was split.
    private static Fin<ImmutableArray<(GroupKey Key, Shapes Group)>> Split(
        Shapes shapes,
        Known known,
        ImmutableArray<string> columns
    ) =>
        from keys in known.Table.Select(columns).Bind(table => table.Collect())
        let values = keys.Select(column => column.Values).ToImmutableArray()
        select Enumerable
            .Range(0, shapes.Items.Length)
            .Where(row => !known.Unmeasured.Contains(shapes.Items[row].Name) || values.Any(column => !column.IsMissing(row)))
            .GroupBy(row => RowKeys.Of([.. values], row))
            .Select(rows =>
                (
                    Key: new GroupKey([.. keys.Select(column => new Column(column.Name, column.Values.Take([rows.First()])))]),
                    Group: shapes with
                    {
                        Items = [.. rows.Select(row => shapes.Items[row])],
                        Warnings = [],
                    }
                )
            )
            .OrderBy(each => each.Key, Comparer<GroupKey>.Create(GroupKey.Compare))
            .ToImmutableArray();

    private static Descriptors Among(Descriptors descriptors, Shapes source)
    {
        var (names, paths) = (
            source.Items.Select(item => item.Name).ToHashSet(),
            source.Items.Select(item => item.Path).ToHashSet()
        );
        return descriptors with
        {
            Source = source,
            Items = descriptors.Items.RemoveAll(item => !names.Contains(item.Name)),
            Rejected = descriptors.Rejected.RemoveAll(item => !paths.Contains(item.Path)),
        };
    }

    // No mesh is read unless a column is asked for that only measuring gives.
    private static Known Columns(Shapes shapes, IEnumerable<string> wanted)
    {
        var labels = ShapeTables.Facts(
            [.. shapes.Items.Select(item => (item.Name, ImmutableArray<ShapeFact>.Empty))],
            shapes.Labels
        );
        return wanted.All(name => labels.Find(name).IsSucc) ? new(labels, []) : Columns(shapes, ShapeSurvey.Of(shapes).Rows);
    }

    private static Known Columns(Descriptors descriptors) =>
        Columns(descriptors.Source, descriptors.Items.Select(item => (item.Name, item.Facts)));

    private static Known Columns(Shapes shapes, IEnumerable<(string Name, ImmutableArray<ShapeFact> Facts)> measured)
    {
        var facts = measured.ToDictionary();
        var labels = shapes.Labels?.Names ?? [];

        // A label hides a measurement of the same name.
        ImmutableArray<ShapeFact> Of(string name) =>
            facts.GetValueOrDefault(name, []).RemoveAll(fact => labels.Contains(fact.Name, StringComparer.OrdinalIgnoreCase));
        return new(
            ShapeTables.Facts([.. shapes.Items.Select(item => (item.Name, Of(item.Name)))], shapes.Labels),
            [.. shapes.Items.Select(item => item.Name).Where(name => !facts.ContainsKey(name))]
        );
    }

    /// <summary>A row for each item, and the names of those that were set aside.</summary>
    private sealed record Known(Table Table, ImmutableHashSet<string> Unmeasured);
}
