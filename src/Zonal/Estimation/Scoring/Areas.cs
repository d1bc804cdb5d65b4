namespace Zonal;

/// <summary>
/// Compact areas that cover a manifold, each the places nearest to one centre. Every centre is the observation furthest from those
/// before it, so the areas have about one width where the data are.
/// </summary>
internal sealed class Areas
{
    private readonly NeighbourIndex images;
    private readonly int imagesOfEach;

    private Areas(double[][][] centres, int width) =>
        (images, imagesOfEach) = (new(PointBatch.Columns([.. centres.SelectMany(own => own)], width)), centres[0].Length);

    public static Fin<Areas> Of(Manifold manifold, Census census, int count)
    {
        // Squared distances below this are rounding.
        const double Coinciding = 1e-20;
        var equivalents = new Equivalents(manifold);
        if (equivalents.RequireFinite("`areas=`").Fails(out _, out var error))
        {
            return error;
        }
        double[][] rows = [.. census.Sightings.Select(each => each.Point)];
        var (centres, gaps) = (new List<double[][]>(), Array.ConvertAll(rows, _ => double.PositiveInfinity));
        while (centres.Count < count)
        {
            var furthest = Array.IndexOf(gaps, gaps.Max());
            if (gaps[furthest] < Coinciding)
            {
                return Error.New($"{count} `areas` need as many distinct places, and only {centres.Count} were found; ask for fewer");
            }
            var centre = equivalents.Of(rows[furthest]);
            centres.Add(centre);
            for (var i = 0; i < rows.Length; i++)
            {
                gaps[i] = Math.Min(gaps[i], centre.Min(image => KernelSpace.SquaredDistance(image, rows[i])));
            }
        }
        return new Areas([.. centres], manifold.Width);
    }

    public int At(double[] point) => images.Nearest(point) / imagesOfEach;
}
