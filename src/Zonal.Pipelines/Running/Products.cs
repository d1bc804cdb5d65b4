using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

/// <summary>What an output step gives: files in the staging folder, or a page that still lacks its provenance.</summary>
internal sealed record Product(ImmutableArray<RecordedFile> Files, RenderedPage? Page = null);

/// <summary>Makes a plan's outputs, or takes them from the cache, in which case nothing before them has to run.</summary>
internal sealed class Products(Plan plan, Script? script, Evaluation evaluation, IProgress<RunProgress>? progress)
{
    private readonly StoredProducts? stored = evaluation.Cache is { } cache ? new(cache, plan, script) : null;
    private readonly List<Task> keeping = [];

    /// <summary>The steps behind the outputs that the cache does not have.</summary>
    public ImmutableArray<Step> Needed() => new Plan(plan.Outputs.Where(step => stored?.Has(step) != true)).Steps;

    public Fin<Product> Make(Step step, Staging staging)
    {
        var restored = stored?.Restore(step, staging);
        evaluation.Cache?.Memo.Count(step, restored is not null);
        return restored is not null
            ? restored
            : from _ in evaluation.Run(new Plan([step]).Steps)
              from product in Write(step, (Output)evaluation[step].Groups[0].Value, staging)
              from __ in new Plan([step]).Steps.Each(evaluation.Shapes.SomeRemain)
              select Keep(step, product, staging);
    }

    /// <summary>Outputs are copied to the cache while <paramref name="work"/> goes on. This waits for them, so that the files may then move.</summary>
    public T WhileKeeping<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        finally
        {
            keeping.ForEach(task => task.GetAwaiter().GetResult());
        }
    }

    private Product Keep(Step step, Product product, Staging staging)
    {
        if (stored?.Keeping(step, product, staging) is { } keep)
        {
            keeping.Add(Numerics.Workers.Begin(keep));
        }
        return product;
    }

    private Fin<Product> Write(Step step, Output output, Staging staging) =>
        output switch
        {
            Output.Tables tables => Save(step, tables, staging).Map(files => new Product(files)),
            Output.File file => staging.Write(file.Name, file.Write).Map(written => new Product([written])),
            _ => ReportComposer
                .Compose((Output.Report)output, script, (key, error) => evaluation.SetAside(new(key, step, error.Message)))
                .Map(page => new Product([], PageWriter.Render(page))),
        };

    private Fin<ImmutableArray<RecordedFile>> Save(Step step, Output.Tables saved, Staging staging)
    {
        progress?.Report(new(step.Stage.Name, 0));
        var asCsv = new Arguments(step).Maybe(SaveStage.AsCsv) == true;
        return saved
            .Contents.Each(table =>
                staging.Write(
                    $"{saved.Name}/{table.Name}.{(asCsv ? "csv" : "parquet")}",
                    path =>
                        asCsv
                            ? TableFiles.WriteCsv(table.Table, path)
                            : ParquetWriting.Write(table.Table, path, StoredFormat.Metadata(plan, table.Name, saved.Convention))
                )
            )
            .Bind(tables =>
                Numerics
                    .Workers.Map(saved.Files, file => staging.Write($"{saved.Name}/{file.Name}", file.Write))
                    .Each(outcome => outcome)
                    .Map(files => tables.AddRange(files))
            )
            .Reworded(error => StepError.At(step, error));
    }
}
