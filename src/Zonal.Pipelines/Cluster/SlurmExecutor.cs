using System.Diagnostics;
using System.Runtime.InteropServices;
using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>Sends units of work out as a job array, and waits until the shared cache has their results.</summary>
/// <param name="template">The job, less its keys.</param>
/// <param name="options">For Slurm.</param>
/// <param name="progress">Is told of finished tasks.</param>
internal sealed class SlurmExecutor(Job template, SlurmOptions options, IProgress<RunProgress>? progress) : IExecutor
{
    public const string JobsFolder = "jobs";

    private const int MostUnanswered = 10;
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(200);

    private readonly Lock oneAtATime = new();
    private readonly Lock submitting = new();
    private volatile bool isCancelled;
    private string? latestJob;

    public Fin<Unit> Share(Step step, IReadOnlyList<WorkUnit> missing)
    {
        var folder = Path.Combine(template.Cache, JobsFolder, Guid.NewGuid().ToString("N"));
        var count = Math.Min(options.MostTasks, missing.Count);
        // Dealt in turn, since neighbours in an archive tend to be of one size.
        string[][] keys =
        [
            .. missing.Index().GroupBy(unit => unit.Index % count, unit => unit.Item.Key).Select(share => share.ToArray()),
        ];
        lock (oneAtATime)
        {
            using var interrupted = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Cancel());
            using var terminated = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Cancel());
            return Disk.Guard(
                folder,
                () =>
                {
                    Directory.CreateDirectory(folder);
                    (template with { Keys = keys }).Write(folder);
                    var outcome = Finish(step, folder, count, options.Retries);
                    progress?.Report(new(step.Stage.Name, 0));
                    return outcome.Do(_ => Discard(folder));
                }
            );
        }
    }

    // A network file system may refuse while a task still holds its log open, which is no reason to fail the run.
    private static void Discard(string folder) =>
        _ = Disk.Guard(
            folder,
            () =>
            {
                Directory.Delete(folder, recursive: true);
                return Outcomes.Done;
            }
        );

    // Listing the folder, unlike asking for one name, is not answered from a network file system's memory of absent files.
    private static int[] Unfinished(string folder, int count) =>
        Directory.GetFiles(folder, "*.done").ToHashSet() is var done
            ? [.. Enumerable.Range(0, count).Where(task => !done.Contains(Job.Marker(folder, task)))]
            : [];

    private static string LastWords(string log) =>
        File.Exists(log)
            ? File.ReadLines(log).LastOrDefault(line => line.Length > 0) is { } line
                ? $"The first ended with: {line} (see {log})"
                : "The first was stopped without a word; raise --time or --mem"
            : "The first left no log; the cache, the inputs and Zonal itself must be in folders that the nodes share";

    private Fin<Unit> Finish(Step step, string folder, int count, int retries) =>
        from job in Submit(folder, Unfinished(folder, count))
        from _ in Await(job, step, folder, count)
        let left = Unfinished(folder, count)
        from done in left.Length == 0 ? Outcomes.Done
        : isCancelled ? Error.New($"Slurm job {job} was cancelled by a signal; the next run resumes from the cache")
        : retries > 0 ? Finish(step, folder, count, retries - 1)
        : Error.New(
            $"{left.Length} of {Wording.Counted(count, "Slurm task")} failed after {Wording.Counted(options.Retries + 1, "attempt")}. "
                + $"{LastWords(Slurm.Log(folder, left[0]))}. Finished work is in the cache, so the next run resumes"
        )
        select done;

    // A signal that comes while sbatch is at work waits for the job's number.
    private Fin<string> Submit(string folder, int[] tasks)
    {
        lock (submitting)
        {
            return isCancelled
                ? Error.New("stopped by a signal; the next run resumes from the cache")
                : Slurm.Submit(folder, tasks, options).Do(job => latestJob = job);
        }
    }

    private void Cancel()
    {
        lock (submitting)
        {
            isCancelled = true;
            if (latestJob is not null)
            {
                Slurm.Cancel(latestJob);
            }
        }
    }

    // The controller is asked ever more rarely, up to twice a minute, as its administrators would wish.
    private Fin<Unit> Await(string job, Step step, string folder, int count)
    {
        var (clock, nextQuestion, unanswered) = (Stopwatch.StartNew(), 1.0, 0);
        while (Unfinished(folder, count).Length is > 0 and var left)
        {
            progress?.Report(
                new($"{step.Stage.Name}: Slurm job {job}, {count - left} of {Wording.Counted(count, "task")} done", 0)
            );
            Thread.Sleep(Glance);
            if (clock.Elapsed.TotalSeconds >= nextQuestion)
            {
                nextQuestion = clock.Elapsed.TotalSeconds + Math.Clamp(nextQuestion / 4, 1, 30);
                var active = Slurm.IsActive(job);
                unanswered = active.IsFail ? unanswered + 1 : 0;
                if (unanswered == MostUnanswered)
                {
                    Slurm.Cancel(job);
                }
                if (unanswered == MostUnanswered || !active.Match(answer => answer, _ => true))
                {
                    return active.Map(_ => Unit.Default);
                }
            }
        }
        return Outcomes.Done;
    }
}
