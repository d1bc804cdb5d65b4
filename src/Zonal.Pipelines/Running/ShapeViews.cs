using Microsoft.ML;
using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Pipelines;

/// <summary>Hands shapes to ML.NET.</summary>
public static class ShapeViews
{
    /// <summary>Runs the pipeline, writing nothing, and gives `shape`, the labels, and the vector of floats `Features`.</summary>
    /// <param name="shapes">Descriptors, or principal components, whose scores are then the features.</param>
    /// <param name="features">For descriptors.</param>
    /// <param name="options">Where the paths start from, and the threads.</param>
    /// <param name="skipRejected">Whether shapes that were set aside may be left out; otherwise they are a failure.</param>
    public static Fin<IDataView> ToDataView(
        this IPipeline<IComparedShapes> shapes,
        FeatureOptions? features = null,
        RunOptions? options = null,
        bool skipRejected = false
    )
    {
        var (plan, run) = (Plan.Of(shapes.Save("features")), options ?? new());
        using var context = new RunContext(Path.GetFullPath(run.Folder), headersOnly: false);
        var evaluation = new Evaluation(context, run.Progress);
        return from _ in plan.Check()
               from __ in Workers.Limited(run.Threads ?? 0, () => evaluation.Run(plan.Steps))
               let groups = evaluation[shapes.Step].Groups
               from one in Outcomes.Require(
                   evaluation[shapes.Step].Sole is not null,
                   () =>
                       $"a view holds one archive, and there are {Wording.Counted(groups.Length + evaluation[shapes.Step].Failed.Length, "group")}; leave out `GroupBy`, or `Filter` one group"
               )
               from rows in ShapeAnalysis.Features((IComparedShapes)groups[0].Value, features)
               let rejected = rows.Source.Rejected
               from ___ in Outcomes.Require(
                   skipRejected || rejected.IsEmpty,
                   () =>
                       $"{Wording.Counted(rejected.Length, "shape")} could not be described, such as {Wording.Quoted(rejected[0].Path)} ({rejected[0].Reason}); pass `skipRejected: true` to go on without"
               )
               from view in FeatureViews.Of(rows)
               select view;
    }
}
