using System.Diagnostics;
using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Pipelines;

/// <summary>Runs plans.</summary>
public static class Runner
{
    /// <summary>Computes the plan and writes its outputs and manifest to a folder. If it fails, what the folder held still stands.</summary>
    public static Fin<Manifest> Run(this Plan plan, string output, RunOptions? options = null) =>
        Run(plan, null, output, options ?? new());

    /// <summary>As for a plan; <see cref="Script.Explain"/> shows a failure under its line.</summary>
    public static Fin<Manifest> Run(this Script script, string output, RunOptions? options = null) =>
        Run(script.Plan, script, output, (options ?? new()) with { Folder = script.Folder });

    /// <summary>Opens the inputs and looks for the columns that the plan names, reading no rows. Gives the files found.</summary>
    internal static Fin<ImmutableArray<InputFile>> Preflight(Plan plan, string folder)
    {
        using var context = new RunContext(Path.GetFullPath(folder), headersOnly: true);
        return new Evaluation(context, null).Run(Evaluation.LazySteps(plan)).Map(_ => context.Inputs.ToImmutableArray());
    }

    private static Fin<Manifest> Run(Plan plan, Script? script, string output, RunOptions options) =>
        Workers.Limited(
            options.Threads ?? 0,
            () =>
            {
                var (started, clock) = (DateTimeOffset.UtcNow, Stopwatch.StartNew());
                using var context = new RunContext(Path.GetFullPath(options.Folder), headersOnly: false);
                var evaluation = new Evaluation(context, options.Progress);
                return from _ in plan.Check()
                       from __ in evaluation.Open(plan, options.Cache is null ? null : new(options.Cache), options.Executor).Bind(_ => evaluation.Run(plan.Steps))
                       from manifest in OutputFolder.Replace(
                           output,
                           staging =>
                               from outputs in Outcomes.Ok(
                                   plan.Outputs.Select(step => (Step: step, Value: evaluation[step].Groups[0].Value))
                               )
                               from tables in outputs
                                   .Where(each => each.Value is Output.Tables)
                                   .Each(each => Save(each.Step, (Output.Tables)each.Value, plan, staging, options.Progress))
                               from files in outputs
                                   .Select(each => each.Value)
                                   .OfType<Output.File>()
                                   .Each(file => staging.Write(file.Name, file.Write))
                               from report in outputs
                                   .Select(each => each.Value)
                                   .OfType<Output.Report>()
                                   .Each(each => ReportComposer.Compose(each, script))
                               from ___ in plan.Steps.Each(evaluation.Shapes.SomeRemain)
                               from accounts in evaluation.Accounts(plan)
 from inputs in context.RecordInputs()
                               let record = Manifest.Of(plan, script, accounts, started) with
                               {
                                   Folder = Path.GetRelativePath(output, context.Folder).Replace('\\', '/'),
                                   Inputs = inputs,
                                   Outputs = [.. tables.SelectMany(saved => saved), .. files],
                                   Answers = [.. report.SelectMany(page => page.Answers)],
                               }
                               from page in report.Each(page =>
                                   staging.Write(OutputFolder.ReportName, path => ReportComposer.Write(page, record, script, path))
                               )
                               select record with
                               {
                                   Outputs = record.Outputs.AddRange(page),
                                   Seconds = Math.Round(clock.Elapsed.TotalSeconds, 3),
                               }
                       )
                       select manifest;
            }
        );

    private static Fin<ImmutableArray<RecordedFile>> Save(
        Step step,
        Output.Tables saved,
        Plan plan,
        Staging staging,
        IProgress<RunProgress>? progress
    )
    {
        progress?.Report(new(step.Stage.Name, 0));
        return saved
            .Contents.Each(table =>
                staging.Write(
                    $"{saved.Name}/{table.Name}.parquet",
                    path => ParquetWriting.Write(table.Table, path, StoredFormat.Metadata(plan, table.Name, saved.Convention))
                )
            )
            .Bind(tables =>
                Workers
                    .Map(saved.Files, file => staging.Write($"{saved.Name}/{file.Name}", file.Write))
                    .Each(outcome => outcome)
                    .Map(files => tables.AddRange(files))
            )
            .Reworded(error => StepError.At(step, error));
    }
}
