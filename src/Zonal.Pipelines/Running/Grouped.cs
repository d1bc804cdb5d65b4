using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Pipelines;

/// <summary>A step's result: a value for each group, or one value with no key.</summary>
internal sealed record Grouped(ImmutableArray<(GroupKey Key, object Value)> Groups)
{
    private Dictionary<string, object> byKey = Groups.ToDictionary(group => group.Key.Identity, group => group.Value);

    private IEnumerable<string> KeyNames => Groups[0].Key.Cells.Select(cell => cell.Name);

    public static Grouped One(object value) => new([(GroupKey.None, value)]);

    /// <summary>
    /// Runs a step for each group of what it depends on. An ungrouped dependency serves every group; grouped ones must have
    /// the same groups. The function may split its group further.
    /// </summary>
    public static Fin<Grouped> Each(Call call, Func<Call, Fin<Grouped>> function)
    {
        var grouped = call.Step.Dependencies.Select(call.Whole).Where(result => result.KeyNames.Any()).ToArray();
        Fin<Fin<Grouped>[]> All(GroupKey[] groups, Func<int, Fin<Grouped>> compute) =>
            call.Cache?.Groups(call.Step, groups, compute) ?? Workers.Map(groups.Length, compute);
        if (grouped.Length == 0)
        {
            return All([GroupKey.None], _ => function(call)).Bind(results => results[0]);
        }
        var keys = grouped[0].Groups.Select(group => group.Key).ToArray();
        return
            grouped
                .SelectMany(result => result.Groups)
                .Select(group => group.Key)
                .FirstOrDefault(key =>
                    grouped.Any(other =>
                        !other.KeyNames.SequenceEqual(grouped[0].KeyNames) || !other.byKey.ContainsKey(key.Identity)
                    )
                )
                is { } lone
            ? Error.New(
                $"the group {Wording.Printable(lone.ToString())} is in only one of this stage's inputs; group both alike, or leave one ungrouped"
            )
            : All(keys, i => function(call.Within(keys[i])))
                .Bind(outcomes =>
                    keys.Select(
                            (key, i) =>
                                outcomes[i]
                                    .Map(result =>
                                        result.Groups.Select(inner =>
                                            (
                                                new GroupKey(
                                                    [.. key.Cells.Concat(inner.Key.Cells).DistinctBy(cell => cell.Name)]
                                                ),
                                                inner.Value
                                            )
                                        )
                                    )
                                    .Reworded(error =>
                                        error is StepError or MentionError
                                            ? error
                                            : Error.New(
                                                $"in the group {Wording.Printable(key.ToString())}: {error.Message}",
                                                error
                                            )
                                    )
                        )
                        .Each(outcome => outcome)
                )
                .Map(results => new Grouped([.. results.SelectMany(result => result)]));
    }

    public Grouped Only(GroupKey key) => KeyNames.Any() ? One(byKey[key.Identity]) : this;

    /// <summary>The same groups with other values.</summary>
    public Grouped Revalued(Func<GroupKey, object, object> change)
    {
        ImmutableArray<(GroupKey Key, object Value)> groups =
        [
            .. Groups.Select(group => (group.Key, change(group.Key, group.Value))),
        ];
        return this with { Groups = groups, byKey = groups.ToDictionary(group => group.Key.Identity, group => group.Value) };
    }

    /// <summary>The value's tables, or the groups' tables stacked under their keys.</summary>
    public ImmutableArray<(string Name, Table Table)> Tables(Kind kind) =>
        KeyNames.Any()
            ?
            [
                .. Workers
                    .Map(
                        Groups,
                        group =>
                            kind.TablesOf(group.Value).Select(table => (table.Name, Rows: (group.Key, table.Table))).ToArray()
                    )
                    .SelectMany(tables => tables)
                    .GroupBy(table => table.Name, (name, same) => (name, Grouping.Stack([.. same.Select(table => table.Rows)]))),
            ]
            : [.. kind.TablesOf(Groups[0].Value)];
}
