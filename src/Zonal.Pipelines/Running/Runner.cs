using System.Diagnostics;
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

    // None or one.
    private static Fin<IExecutor[]> Executors(Plan plan, ImmutableArray<Step> needed, RunContext context, RunOptions options) =>
        options is { Slurm: { } slurm, Cache: { } cache }
            ? context
                .Hashed()
                .Map<IExecutor[]>(inputs =>
                    [
                        new SlurmExecutor(
                            new(
                                StepKeys.Build,
                                plan.ToString(),
                                [.. needed.Select(step => step.Hash)],
                                context.Folder,
                                Path.GetFullPath(cache),
                                inputs,
                                []
                            ),
                            slurm,
                            options.Progress
                        ),
                    ]
                )
            : Array.Empty<IExecutor>();

    private static Fin<Manifest> Run(Plan plan, Script? script, string output, RunOptions options) =>
        OutputFolder.Refusal(output) is { } refusal
            ? refusal
            : History.Recording(output, plan, () => Compute(plan, script, output, options));

    private static Fin<Manifest> Compute(Plan plan, Script? script, string output, RunOptions options) =>
        Workers.Limited(
            options.Threads ?? 0,
            () =>
            {
                var (started, clock) = (DateTimeOffset.UtcNow, Stopwatch.StartNew());
                using var context = new RunContext(Path.GetFullPath(options.Folder), headersOnly: false);
                var evaluation = new Evaluation(context, options.Progress);
                return from _ in plan.Check()
                       from __ in evaluation.Open(plan, options.Cache is null ? null : new(options.Cache))
                       let hashing = options.Cache is null ? Workers.Begin(() => context.HashInputs()) : Task.CompletedTask
                       let products = new Products(plan, script, evaluation, options.Progress)
                       let needed = products.Needed()
                       from executor in Executors(plan, needed, context, options)
                       from ___ in evaluation.Run(needed, executor.FirstOrDefault())
                       from manifest in OutputFolder.Replace(
                           output,
                           staging =>
                               products.WhileKeeping(() =>
                                   from made in plan.Outputs.Each(step => products.Make(step, staging))
                                   from accounts in evaluation.Accounts(plan)
                                   from lost in LostRows.Save(plan, accounts, staging)
                                   from inputs in context.HashInputs()
                                   let pages = made.Select(product => product.Page).OfType<Reports.RenderedPage>()
                                   let record = Manifest.Of(plan, script, accounts, started) with
                                   {
                                       Folder = Path.GetRelativePath(output, context.Folder).Replace('\\', '/'),
                                       Inputs = inputs,
                                       Outputs = [.. made.SelectMany(product => product.Files), .. lost],
                                       Answers = [.. pages.SelectMany(page => page.Answers)],
                                   }
                                   from report in pages.Each(page =>
                                       staging.Write(
                                           OutputFolder.ReportName,
                                           path => ReportComposer.Write(page, record, script, path)
                                       )
                                   )
                                   select record with
                                   {
                                       Outputs = record.Outputs.AddRange(report),
                                       Seconds = Math.Round(clock.Elapsed.TotalSeconds, 3),
                                   }
                               )
                       )
                       select manifest with
                       {
                           CacheUse = CacheUse.Of(plan, evaluation.Cache?.Memo),
                       };
            }
        );
}
