using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>
/// What became of each shape in a run. Shapes are loaded by whichever stage needs them, so every archive is watched; any other
/// result sets items aside by having a table `rejected`. A note belongs to the first step that makes it.
/// </summary>
internal sealed class ShapeLedger(Func<Step, Grouped> results, IProgress<RunProgress>? progress)
{
    private const int MostNamed = 3;
    private const int MostReasons = 10;
    private readonly Dictionary<Step, Fin<ImmutableArray<string>>?[][]> loads = [];
    private readonly Dictionary<Step, LostRows[]> lost = [];

    public Grouped Watch(Step step, Grouped archives)
    {
        lost[step] =
        [
            .. archives
                .Groups.SelectMany(group => ((Shapes)group.Value).LeftOut)
                .Select(rows => new LostRows(rows.File, rows.Reason, rows.Lines)),
        ];
        var outcomes = loads[step] = [
            .. archives.Groups.Select(group => new Fin<ImmutableArray<string>>?[((Shapes)group.Value).Items.Length]),
        ];
        var (total, loaded) = (outcomes.Sum(group => group.Length), 0L);
        var told = step.Input?.Kind == step.Kind ? null : progress;
        ShapeItem Watched(ShapeItem item, int group, int index) =>
            item with
            {
                Load = () =>
                {
                    var shape = item.Load();
                    lock (outcomes)
                    {
                        outcomes[group][index] = shape.Map(found => found.Warnings);
                        told?.Report(new(step.Stage.Name, (loaded++ % total) + 1) { Noun = "shape" });
                    }
                    return shape;
                },
                Loads = new(
                    () => item.Loads.Read().Add(outcomes[group][index]!.Value),
                    log =>
                    {
                        item.Loads.Replay(log[..^1]);
                        outcomes[group][index] = log[^1];
                    }
                ),
            };
        Shapes All(Shapes shapes, int group) =>
            shapes with
            {
                Items = [.. shapes.Items.Select((item, i) => Watched(item, group, i))],
                LeftOut = [],
            };
        return new([.. archives.Groups.Select((group, i) => (group.Key, (object)All((Shapes)group.Value, i)))]);
    }

    /// <summary>The rows that a table of radii lost.</summary>
    public IEnumerable<LostRows> LeftOut(Step step) => lost.GetValueOrDefault(step, []);

    /// <summary>Each item once, with the first reason given.</summary>
    public ImmutableArray<Rejection> Rejected(IEnumerable<Step> steps) =>
        [
            .. steps
                .SelectMany(step => Notes(step, asideOnly: true))
                .DistinctBy(note => note.Path)
                .Select(note => new Rejection(note.Path, note.Text)),
        ];

    /// <summary>A line for each kind of note, however many shapes have it.</summary>
    public IEnumerable<string> Warnings(Step step) =>
        Notes(step).ToArray() is { Length: > 0 } own
            ? Summary(own.Except(Upstream(step).SelectMany(earlier => Notes(earlier))))
            : [];

    /// <summary>Fails if a step has set aside every shape that it was given.</summary>
    public Fin<Unit> SomeRemain(Step step)
    {
        var archive = loads.GetValueOrDefault(step) ?? (step.Input is null ? null : loads.GetValueOrDefault(step.Input));
        var count = archive?.Sum(group => group.Length) ?? 0;
        return count > 0 && Notes(step, asideOnly: true).ToArray() is var aside && aside.Length == count
            ? new StepError(step, $"no shape is left. {string.Join(". ", Summary(aside).Take(MostReasons))}")
            : Outcomes.Done;
    }

    private static IEnumerable<Step> Upstream(Step step) =>
        step
            .Dependencies.Where(other =>
                other == step.Input || (other.Kind == Kinds.Shapes && step.Kind == Kinds.ShapePredictions)
            )
            .SelectMany(other => Upstream(other).Prepend(other));

    // Notes that differ only in their numbers are of one kind.
    private static IEnumerable<string> Summary(IEnumerable<Note> notes) =>
        from note in notes.OrderByDescending(note => note.SetsAside)
        group note by (note.SetsAside, Words: note.Path == "" ? note.Text : Letters(note.Text)) into same
        let first = same.First()
        select first.Path == ""
            ? first.Text
            : $"{Wording.Counted(same.Count(), "shape")}{(first.SetsAside ? " set aside" : "")} ({Wording.Listed(same.Select(note => note.Path), most: MostNamed)}){(same.All(note => note.Text == first.Text) ? "" : ", the first")}: {first.Text}";

    private static string Letters(string text)
    {
        var (letters, count) = (text.ToCharArray(), 0);
        foreach (var character in text)
        {
            letters[count] = character;
            count += char.IsLetter(character) ? 1 : 0;
        }
        return new(letters, 0, count);
    }

    private IEnumerable<Note> Notes(Step step, bool asideOnly = false) =>
        results(step)
            .Groups.SelectMany(
                (group, i) =>
                    Notes(step, group.Value, i, asideOnly)
                        .Select(note =>
                            group.Key.Cells.IsEmpty ? note
                            : note.Path == ""
                                ? note with
                                {
                                    Text = $"in the group {Wording.Printable(group.Key.ToString())}: {note.Text}",
                                }
                            : note with { Path = $"{note.Path} in the group {group.Key}" }
                        )
            );

    private IEnumerable<Note> Notes(Step step, object value, int group, bool asideOnly) =>
        value switch
        {
            Shapes shapes => (asideOnly ? [] : General(shapes)).Concat(Loaded(shapes.Items, loads[step][group], asideOnly)),
            Descriptors described when !asideOnly =>
            [
                .. General(described.Source),
                .. Listed(step.Kind, value),
                .. Described(described),
            ],
            ShapePredictions predictions when !asideOnly => [.. Listed(step.Kind, value), .. Described(predictions.Described)],
            _ => Listed(step.Kind, value),
        };

    private static IEnumerable<Note> Described(Descriptors described) =>
        from item in described.Source.Items
        join descriptor in described.Items.Where(descriptor => !descriptor.Warnings.IsEmpty) on item.Name equals descriptor.Name
        from warning in descriptor.Warnings
        select new Note(item.Path, warning);

    private static IEnumerable<Note> General(Shapes shapes) => shapes.Warnings.Select(warning => new Note("", warning));

    private static List<Note> Loaded(ImmutableArray<ShapeItem> items, Fin<ImmutableArray<string>>?[] outcomes, bool asideOnly)
    {
        var notes = new List<Note>();
        for (var i = 0; i < outcomes.Length; i++)
        {
            if (outcomes[i] is not { } outcome)
            {
                continue;
            }
            if (outcome.Fails(out var warnings, out var error))
            {
                notes.Add(new(items[i].Path, error.Message, SetsAside: true));
            }
            for (var j = 0; error is null && !asideOnly && j < warnings.Length; j++)
            {
                notes.Add(new(items[i].Path, warnings[j]));
            }
        }
        return notes;
    }

    private static IEnumerable<Note> Listed(Kind kind, object value) =>
        kind.Tables.FirstOrDefault(table => table.Name == "rejected")?.Make(value) is { } table
        && !table.Texts("path").Fails(out var paths, out _)
        && !table.Texts("reason").Fails(out var reasons, out _)
            ? paths.Zip(reasons, (path, reason) => new Note(path ?? "", reason ?? "", SetsAside: true))
            : [];

    /// <summary>With no path, it is about the whole archive.</summary>
    private sealed record Note(string Path, string Text, bool SetsAside = false);
}
