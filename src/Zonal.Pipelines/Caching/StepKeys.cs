using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>
/// The cache keys of a plan's steps, once its sources have run. A step's key covers its stage and that stage's version, its
/// arguments, the keys of what it depends on, the content of the files that it reads, and the build and the processor's vector
/// width, which settle the last bits.
/// </summary>
internal sealed class StepKeys(RunContext context, IReadOnlyDictionary<string, string> digests)
{
    public static readonly string Build = string.Join(
        ' ',
        new[] { typeof(Numerics.Workers), typeof(Points), typeof(Table), typeof(Reports.Page), typeof(Plan) }
            .Select(type => $"{type.Module.ModuleVersionId}")
            .Concat([
                $"{Environment.Version}",
                System.Runtime.InteropServices.RuntimeInformation.RuntimeIdentifier,
                $"{Numerics.WideLanes.Available} {Numerics.PortableLanes.Count}",
            ])
    );

    private readonly Dictionary<Step, CacheKey?> keys = [];
    private readonly System.Collections.Concurrent.ConcurrentDictionary<Step, string> works = new();

    /// <summary>Where the cache notes which build last ran a plan. No other key can tell, as each covers the build.</summary>
    public static string OfBuild(string planHash) => Step.Sha256($"build {planHash}");

    /// <summary>Null from a stage of the user's own that has no version, and for everything after it.</summary>
    public CacheKey? Of(Step step)
    {
        lock (keys)
        {
            return keys.TryGetValue(step, out var known) ? known : keys[step] = Compute(step);
        }
    }

    /// <summary>
    /// For rows that come from `read` through stages that treat each row alone and refer to no other result, a key for each file
    /// that the other files do not enter. The types that were settled from all of them do. Null for any other step.
    /// </summary>
    public CacheKey[]? OfParts(Step step) =>
        Lineage(step).ToArray() is [var source, .. var rest]
        && source.Stage == ReadStage.Declaration
        && rest.All(each => each.Stage.IsRowwise && !each.References.Any())
        && Of(step) is not null
            ? [.. context.FilesOf(source).Select(file => OfFile($"{Work(step)} {context.SettledTypes}", file))]
            : null;

    /// <summary>For a shape that is one file, a key that the archive's other files do not enter.</summary>
    public CacheKey? OfItem(Step step, ShapeItem item) =>
        Of(step) is not { } whole ? null
        : item.File is { } file && digests.ContainsKey(file.Name) ? OfFile($"{Work(step)} {item.Name}{item.Treatment}", file)
        : whole.With(item.Name + item.Treatment);

    public static IEnumerable<Step> Lineage(Step step) => step.Input is null ? [step] : [.. Lineage(step.Input), step];

    // What a stage refers to, such as the labels that a join brings in, changes no row that passes through it. If it changes a
    // shape, the shape's `Treatment` says how.
    private string Work(Step step) =>
        works.GetOrAdd(
            step,
            _ =>
                Step.Sha256(
                    $"{Build}\n{string.Join(" |> ", Lineage(step).Select(each => $"{Printer.Print(each, _ => "..")} {each.Stage.Version}"))}"
                )
        );

    private CacheKey OfFile(string work, InputFile file) =>
        new(Step.Sha256($"{work}\n{file.Name}\n{digests[file.Name]}"), [file]);

    private CacheKey? Compute(Step step)
    {
        CacheKey?[] upstream = [.. step.Dependencies.Select(Of)];
        var files = context.FilesOf(step);
        return
            upstream.Contains(null) || (step.Stage.Version is null && StageCatalog.Standard.Find(step.Stage.Name) != step.Stage)
            ? null
            : new(
                Step.Sha256(
                    string.Join(
                        '\n',
                        [
                            Build,
                            $"{step.Stage.Version} {step.Input is null}",
                            Printer.Print(step, _ => ".."),
                            .. upstream.Select(key => key!.Hash),
                            .. files.Select(file => $"{file.Name} {digests[file.Name]}"),
                            .. context.UnopenedBy(step),
                        ]
                    )
                ),
                upstream is [var only] && files.IsEmpty
                    ? only!.Files
                    : [.. upstream.SelectMany(key => key!.Files).Concat(files).Distinct()]
            );
    }
}
