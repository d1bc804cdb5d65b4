namespace Zonal.Pipelines;

/// <summary>The stages that a pipeline's text may name.</summary>
public sealed class StageCatalog
{
    private readonly ImmutableArray<Stage> added;

    private StageCatalog(ImmutableArray<Stage> added) => this.added = added;

    public static StageCatalog Standard { get; } = new([]);

    public IEnumerable<Stage> Stages => Topics.SelectMany(topic => topic.Stages);

    internal ImmutableArray<(string Title, ImmutableArray<Stage> Stages)> Topics =>
        added.IsEmpty ? ListedAttribute.Topics : ListedAttribute.Topics.Add(("Added", added));

    internal IEnumerable<Kind> Kinds => Stages.SelectMany(stage => stage.Forms).Select(form => form.Gives).Distinct();

    /// <summary>With stages of your own. One that has the name of an earlier stage replaces it.</summary>
    public StageCatalog With(params IEnumerable<Stage> stages) => new([.. added, .. stages]);

    public Stage? Find(string name) => added.LastOrDefault(stage => stage.Name == name) ?? ListedAttribute.Find(name);

    /// <summary>Why a stage cannot stand after a kind of result, and which stages would bridge the gap.</summary>
    internal string WrongInput(Stage stage, Kind? input)
    {
        var takes = Kinds.Where(kind => stage.FormFor(kind) is not null).Select(kind => kind.Noun).ToArray();
        return takes.Length == 0
                ? $"`{stage.Name}` begins a pipeline, so nothing can be piped into it; start a new statement with `let`"
            : input is null ? $"`{stage.Name}` needs an input: pipe {Alternatives(takes)} into it with `|>`"
            : $"`{stage.Name}` cannot take {input.Noun}; "
                + Bridge(input, stage) switch
                {
                    null => $"it takes {Alternatives(takes)}",
                    "`table`" => $"it takes {Alternatives(takes)}, so move it earlier, or add `table` before it",
                    var bridge => $"add {bridge} before it",
                };
    }

    internal static string Alternatives(IReadOnlyList<string> nouns) =>
        nouns.Count == 1 ? nouns[0] : $"{string.Join(", ", nouns.SkipLast(1))} or {nouns[^1]}";

    // Any result can be turned into a table and begun again, but that is only good advice if a table is what is needed.
    private string? Bridge(Kind input, Stage target)
    {
        IEnumerable<(Stage Stage, Kind Gives)> From(Kind kind) =>
            from stage in Stages
            let gives = stage.FormFor(kind)?.Gives
            where gives is not null && gives != kind
            select (stage, gives);
        return From(input)
                .Where(first => target.FormFor(first.Gives) is not null)
                .Select(first => $"`{first.Stage.Name}`")
                .FirstOrDefault()
            ?? (
                from first in From(input)
                where first.Stage != TableStage.Declaration
                from second in From(first.Gives)
                where second.Stage != TableStage.Declaration && target.FormFor(second.Gives) is not null
                select $"`{first.Stage.Name}` and `{second.Stage.Name}`"
            ).FirstOrDefault();
    }
}
