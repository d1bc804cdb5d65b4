namespace Zonal;

/// <summary>Points on a product, from points on its factors.</summary>
internal static class PointProducts
{
    /// <summary>Pairs the points that came from one row. Both must come from the same table, so that their batches correspond.</summary>
    public static Fin<Points> Times(this Points first, Points second) =>
        from _ in RequireCompatible(first, second)
        select new Points(
            new Flow<PointBatch>([.. first.Batches.Parts.Zip(second.Batches.Parts, (ours, theirs) => ours.Zip(theirs, Paired))]),
            first.Manifold.Times(second.Manifold),
            first.HasWeights || second.HasWeights,
            first.HasValues || second.HasValues
        )
        {
            HasCounts = first.HasCounts || second.HasCounts,
            HasBlocks = first.HasBlocks || second.HasBlocks,
            Covariates = [.. first.Covariates, .. second.Covariates],
            Kept = [.. first.Kept, .. second.Kept],
            Categorical = [.. first.Categorical, .. second.Categorical],
        };

    private static Fin<Unit> RequireCompatible(Points first, Points second)
    {
        if (first.Manifold.Factors.Length + second.Manifold.Factors.Length > Manifold.MaxFactors)
        {
            return Error.New($"a product has at most {Manifold.MaxFactors} factors");
        }
        if (first.Exposure is not null || second.Exposure is not null)
        {
            return Error.New("`times` cannot carry an exposure; put `exposure` after it");
        }
        var hasCounts = first.HasCounts || second.HasCounts;
        if (hasCounts && (first.HasValues || second.HasValues))
        {
            return Error.New("one factor has `count=` and the other `value=`; points have counts or values, not both");
        }
        if (hasCounts && (first.HasBlocks || second.HasBlocks))
        {
            return PointBlocks.NotForCounts;
        }
        if (first.HasBlocks && second.HasBlocks)
        {
            return Error.New("both factors have `block=`; give it to one of them");
        }
        if (first.HasValues && second.HasValues)
        {
            return Error.New("both factors have `value=`; give it to one of them");
        }
        if (first.HasWeights && second.HasWeights)
        {
            return Error.New($"both factors have {(hasCounts ? "`count=` or " : "")}`weight=`; give it to one of them");
        }
        return first.Covariates.Intersect(second.Covariates).FirstOrDefault() is { } shared
            ? Error.New($"both factors have the covariate {Wording.Quoted(shared)}; give it to one of them")
            : Outcomes.Done;
    }

    private static Func<Fin<PointBatch>> Paired(Func<Fin<PointBatch>> first, Func<Fin<PointBatch>> second) =>
        () => first().Bind(ours => second().Map(theirs => Paired(ours, theirs)));

    // Each side has already reported the rows that it left out.
    private static PointBatch Paired(PointBatch first, PointBatch second)
    {
        var (ours, theirs) = (first.SharedWith(second), second.SharedWith(first));
        return new(
            ours.Origin,
            [.. ours.Coordinates, .. theirs.Coordinates],
            ours.Weights ?? theirs.Weights,
            ours.Values ?? theirs.Values
        )
        {
            Remarks = [.. first.Remarks, .. second.Remarks],
            Exposures = ours.Exposures ?? theirs.Exposures,
            Kept = [.. ours.Kept, .. theirs.Kept],
            Blocks = ours.Blocks ?? theirs.Blocks,
            Covariates = [.. ours.Covariates, .. theirs.Covariates],
        };
    }

    private static PointBatch SharedWith(this PointBatch batch, PointBatch other)
    {
        var rows = Enumerable.Range(0, other.Count).Select(row => other.Origin.Row(row)).ToHashSet();
        return batch.Where(row => rows.Contains(batch.Origin.Row(row)));
    }
}
