using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Pipelines;

/// <summary>A step's result: a value for each group, or one value with no key.</summary>
internal sealed record Grouped(ImmutableArray<(GroupKey Key, object Value)> Groups)
{
    private Dictionary<string, object> byKey = Groups.ToDictionary(group => group.Key.Identity, group => group.Value);

    private IEnumerable<string> KeyNames => Groups[0].Key.Cells.Select(cell => cell.Name);

    /// <summary>The groups that this step, or one before it, could not finish.</summary>
    public ImmutableArray<FailedGroup> Failed { get; init; } = [];

    /// <summary>The value, unless there are several groups or this is what remains of several.</summary>
    public object? Sole => Groups is [var only] && (only.Key.Cells.IsEmpty || Failed.IsEmpty) ? only.Value : null;

    public static Grouped One(object value) => new([(GroupKey.None, value)]);

    /// <summary>
    /// Runs a step for each group of what it depends on. An ungrouped dependency serves every group; grouped ones must have
    /// the same groups, but for those that failed. The function may split its group further. A group that fails is set aside,
    /// unless all do.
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
        return from keys in Shared(grouped)
               from outcomes in All(keys, i => function(call.Within(keys[i])))
               from result in Gathered(call.Step, keys, outcomes)
               select result;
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

    private static Fin<GroupKey[]> Shared(Grouped[] inputs)
    {
        bool Lacks(Grouped input, GroupKey key) =>
            !input.KeyNames.SequenceEqual(inputs[0].KeyNames)
            || !(input.byKey.ContainsKey(key.Identity) || input.Failed.Any(failed => failed.Covers(key)));
        var lone = inputs
            .SelectMany(input => input.Groups)
            .Select(group => group.Key)
            .FirstOrDefault(key => inputs.Any(input => Lacks(input, key)));
        if (lone is not null)
        {
            return Error.New(
                $"the group {Wording.Printable(lone.ToString())} is in only one of this stage's inputs; group both alike, or leave one ungrouped"
            );
        }
        GroupKey[] keys =
        [
            .. inputs[0]
                .Groups.Select(group => group.Key)
                .Where(key => inputs.All(input => input.byKey.ContainsKey(key.Identity))),
        ];
        return keys.Length > 0 ? keys : Error.New("no group is left, as each has failed in one of this stage's inputs");
    }

    private static Fin<Grouped> Gathered(Step step, GroupKey[] keys, Fin<Grouped>[] outcomes)
    {
        var (groups, faults) = (new List<(GroupKey, object)>(), new List<(GroupKey Key, Error Error)>());
        foreach (var (key, outcome) in keys.Zip(outcomes))
        {
            if (!outcome.Fails(out var result, out var error))
            {
                groups.AddRange(result.Groups.Select(inner => (Joined(key, inner.Key), inner.Value)));
            }
            else if (FailedGroup.IsOwn(error))
            {
                faults.Add((key, error));
            }
            else
            {
                return error is RowError ? InGroup(key, error, "") : error;
            }
        }
        return groups.Count == 0
            ? InGroup(faults[0].Key, faults[0].Error, faults.Count > 1 ? "every group failed; " : "")
            : new Grouped([.. groups])
            {
                Failed = [.. faults.Select(fault => new FailedGroup(fault.Key, step, fault.Error.Message))],
            };
    }

    private static GroupKey Joined(GroupKey outer, GroupKey inner) =>
        new([.. outer.Cells.Concat(inner.Cells).DistinctBy(cell => cell.Name)]);

    private static Error InGroup(GroupKey key, Error error, string opening) =>
        Error.New($"{opening}in the group {Wording.Printable(key.ToString())}: {error.Message}", error);
}
