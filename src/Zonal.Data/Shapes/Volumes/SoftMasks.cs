namespace Zonal.Data;

/// <summary>
/// Tells a mask with blurred edges, as resampling leaves it, from a label volume. Its values are shares of a voxel and not names, and
/// taking all that are not 0 would swell the object by about half a voxel.
/// </summary>
internal static class SoftMasks
{
    // Layers that are labelled from the outside in also rise from the edge, but few labels are outermost.
    private const int LeastEdgeValues = 6;

    // Labels that merely lie side by side rise at half of the edges at the very most.
    private const double LeastRisingShare = 2.0 / 3;

    /// <summary>Whether, along the rows, the values climb from the background in many different steps.</summary>
    public static bool IsSoft(LabelVolume volume)
    {
        var (runs, edges, rising) = (volume.Runs, 0, new List<long>());
        bool Touch(int before, int after) =>
            before >= 0
            && after < runs.Count
            && (runs[before].Run.Slice, runs[before].Run.Row, runs[before].Run.To)
                == (runs[after].Run.Slice, runs[after].Run.Row, runs[after].Run.From);
        for (var i = 0; i < runs.Count; i++)
        {
            var (joinsLast, joinsNext) = (Touch(i - 1, i), Touch(i, i + 1));
            edges += (joinsLast ? 0 : 1) + (joinsNext ? 0 : 1);
            if (joinsLast != joinsNext && runs[i].Label > 0 && runs[joinsNext ? i + 1 : i - 1].Label > runs[i].Label)
            {
                rising.Add(runs[i].Label);
            }
        }
        return rising.Count >= LeastRisingShare * edges && rising.Distinct().Count() >= LeastEdgeValues;
    }
}
