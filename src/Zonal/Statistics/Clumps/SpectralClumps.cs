using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// Finds clumps by the equal energy that they add to every eigenfunction wider than themselves. It uses all the rows, and works
/// however much the clumps overlap.
/// </summary>
internal static class SpectralClumps
{
    // The band starts here, unless the density's own energy reaches further. Most symmetries are broken below it.
    private const int FirstDegree = 6,
        LastStart = 18;

    // Nearly four standard errors.
    private const double ClearEvidence = 14;

    // The energy of lines falls as the first power of the degree. Wide clumps come near that, so it must fit this much better.
    private const double LineMargin = 7;

    // The faster fall of a rough density must fit this much better in the first band. In a shorter one, any better will do.
    private const double RoughMargin = 5;

    // The count of clumps is rough, and those that are fewer than this stand apart, where pairs find them.
    private const double FewestClumps = 30;

    // A factor that leaves fewer observations than this is the energy of a tight cluster or two, which is level in every degree.
    private const double FewestLeft = 4;

    // Clusters of so few points are no features, however few they are.
    private const double SmallClump = 7;

    // A circle of the sphere that stands out by this many standard errors is a belt. Some 50,000 distinct ones are tried.
    private const double ClearBelt = 6;

    // It takes more to overrule the pairs.
    private const double OverrulingBelt = 7.5;

    // The circles' radii go down from 90° in steps of 2°.
    private const int Radii = 28;

    // Elsewhere a line or a fibre puts its excess into few functions, and leaves the median one less than this share.
    private const double LeastInMedian = 0.25;

    // In degrees. Oblique fibres pass that check, but fall off as wider clumps than this would.
    private const double WidestElsewhere = 2.5;

    // Neighbours that are more aligned than this lie along lines.
    private const double MostAlignment = 0.08;

    // Of a chi-squared variable with one degree of freedom.
    private const double MedianSquare = 0.4549;

    // Pairs give the sharper factor, unless they miss the spectrum's by this many of its standard errors.
    private const double Disagreement = 1.5;

    // The scale is this many of the scatter's standard deviations, as it about is from pairs.
    private const double WidthsInScale = 6;

    // Clumps of any width that is sought keep their energy up to this degree, and chance seldom lowers it to this share.
    private const int BroadDegree = 12;
    private const double LeastBroadShare = 0.15;

    // Pairs at this scale or more may have been misled by belts on a background, which dilutes their alignment.
    private const double BroadScale = 10;

    // From this degree on, a belt that is much wider than such clumps has no energy.
    private const int NarrowDegree = 13;

    // An edge has the third power.
    private static readonly double[] RoughPowers = [2, 3, 4];

    /// <summary>The spectrum's own answer, or that of the pairs where it has none or agrees.</summary>
    public static Clumping Find(SampleSpectrum spectrum, PairedClumps pairs, Sighting anyRow)
    {
        var paired = Checked(pairs.Find(), spectrum);
        if (Floor(spectrum) is not { } floor || 1 + floor.Excess < Clumping.LeastFactor || RulesOut(spectrum, 1 + floor.Excess))
        {
            return paired;
        }
        if (spectrum.Count < FewestLeft * (1 + floor.Excess))
        {
            return paired;
        }
        var estimate = floor.Tempered();
        if (paired.IsFound && Math.Abs(paired.Factor - 1 - estimate.Excess) < Disagreement * estimate.Error)
        {
            return paired;
        }
        var count = Clumps(spectrum, floor, anyRow);
        var areSites = count >= FewestClumps || floor.Excess * spectrum.Count / count <= SmallClump * SmallClump;
        // A few clumps line up by chance. Too large a factor is the safer error.
        return areSites && pairs.BroadAlignment <= MostAlignment + (1 / count) && !HasLines(spectrum, floor)
            ? new(1 + estimate.Excess + estimate.Error, Scale(estimate))
            : paired;
    }

    private static Clumping Checked(Clumping paired, SampleSpectrum spectrum)
    {
        if (RulesOut(spectrum, paired.Factor))
        {
            return Clumping.None;
        }
        var isBelted =
            spectrum.Manifold.Dimension == 2
            && paired.Scale >= BroadScale
            && spectrum.FloorFrom(NarrowDegree) is { Evidence: >= ClearEvidence } floor
            && (
                spectrum.Manifold.IsSphere
                    ? ClearestBelt(spectrum, floor) > OverrulingBelt
                    : MedianShare(spectrum, floor) < LeastInMedian
            );
        return isBelted ? Clumping.Suspected : paired;
    }

    // The lowest band in which the energies are those of clumps.
    private static NoiseFloor? Floor(SampleSpectrum spectrum)
    {
        var highest = spectrum.Functions.Degree;
        var first = Math.Min(FirstDegree, highest / 3);
        for (var start = first; start <= Math.Min(LastStart, (highest + 1) / 2); start += 1 + (start / 8))
        {
            var floor = spectrum.FloorFrom(start);
            if (floor is not { Evidence: >= ClearEvidence, SharedEvidence: >= ClearEvidence / 2 })
            {
                break;
            }
            if (
                floor is { IsFlat: true, Fits: true }
                && RoughPowers.Min(floor.EvidenceOver) > (start == first ? -RoughMargin : 0)
            )
            {
                return floor.EvidenceOver(1) > -LineMargin ? floor : null;
            }
        }
        return null;
    }

    // No degree can show a finer scale than its half wave.
    private static double Scale(NoiseFloor floor) =>
        Math.Max(180.0 / floor.Band[^1].Degree, WidthsInScale * double.RadiansToDegrees(floor.Width));

    // Rows that are heaped on a lattice make close pairs, but give the broad functions no energy.
    private static bool RulesOut(SampleSpectrum spectrum, double factor)
    {
        double[] broad = [.. spectrum.Energies.Where(each => each.Degree <= BroadDegree).Select(each => each.Energy).Order()];
        return broad.Length >= SampleSpectrum.FewestDegrees && factor * LeastBroadShare > Math.Max(1, broad[broad.Length / 2]);
    }

    // A circle has no lines, and too few functions for a steady median.
    private static bool HasLines(SampleSpectrum spectrum, NoiseFloor floor) =>
        spectrum.Manifold.IsSphere
            ? ClearestBelt(spectrum, floor) > ClearBelt
            : spectrum.Manifold.Dimension > 1
                && (MedianShare(spectrum, floor) < LeastInMedian || floor.Width > double.DegreesToRadians(WidestElsewhere));

    // A degree's mean over a circle is its value at the centre, times a Legendre polynomial of the radius (Funk and Hecke).
    // The noise on a circle follows the density there, which the degrees below the band give.
    private static double ClearestBelt(SampleSpectrum spectrum, NoiseFloor floor)
    {
        var grid = Grid(spectrum);
        var atCentres = Array.ConvertAll(
            spectrum.Energies,
            degree => grid.Design.Synthesise(Filtered(spectrum, spectrum.Scores, each => each == degree ? 1 : 0))
        );
        double Clearest(int radius)
        {
            var legendre = LegendrePolynomials(double.SinPi(radius / 90.0), spectrum.Functions.Degree);
            var (means, densities, variance) = (
                new double[grid.Weights.Length],
                Spans.Generate(grid.Weights.Length, _ => 1.0),
                0.0
            );
            foreach (var (degree, values) in spectrum.Energies.Zip(atCentres))
            {
                if (degree.Degree < floor.Band[0].Degree)
                {
                    Spans.AddScaled(densities, legendre[degree.Degree] / Math.Sqrt(spectrum.Count), values);
                    continue;
                }
                var factor = Weight(floor, degree) * legendre[degree.Degree];
                Spans.AddScaled(means, factor, values);
                variance += factor * factor * degree.Count * floor.At(degree);
            }
            return Spans.Generate(means.Length, i => means[i] / Math.Sqrt(variance * Math.Max(1, densities[i]))).Max();
        }
        return Spans.Generate(Radii, Clearest).Max();
    }

    private static double[] LegendrePolynomials(double x, int degree)
    {
        double[] values = [1, x, .. new double[degree - 1]];
        for (var k = 2; k <= degree; k++)
        {
            values[k] = ((((2 * k) - 1) * x * values[k - 1]) - ((k - 1) * values[k - 2])) / k;
        }
        return values;
    }

    private static double MedianShare(SampleSpectrum spectrum, NoiseFloor floor)
    {
        // Where the excess has faded, the median says nothing.
        var clear = Array.FindAll(floor.Band, degree => floor.Kept(degree) >= floor.Kept(floor.Band[0]) / 2);
        double[] squares =
        [
            .. Filtered(spectrum, spectrum.Scores, degree => clear.Contains(degree) ? 1 : double.NaN)
                .Where(double.IsFinite)
                .Select(score => score * score)
                .Order(),
        ];
        return ((squares[squares.Length / 2] / MedianSquare) - 1) / (squares.Average() - 1);
    }

    // Over the manifold, the band's function has the kurtosis of Gaussian noise, and that of a single clump over their number.
    private static double Clumps(SampleSpectrum spectrum, NoiseFloor floor, Sighting anyRow)
    {
        var grid = Grid(spectrum);
        double Filter(DegreeEnergy degree) => degree.Degree < floor.Band[0].Degree ? 0 : Math.Sqrt(Weight(floor, degree));
        double Kurtosis(double[] coefficients)
        {
            var values = grid.Design.Synthesise(coefficients);
            var squares = Spans.Multiplied(values, values);
            return Spans.Dot(grid.Weights, Spans.Multiplied(squares, squares)) / Math.Pow(Spans.Dot(grid.Weights, squares), 2);
        }
        var atPoint = spectrum.Functions.At(PointBatch.Columns([anyRow.Point], anyRow.Point.Length));
        var ofOne = Kurtosis(
            Filtered(
                spectrum,
                Spans.Generate(atPoint.Rows, i => atPoint[i, 0]),
                degree => Filter(degree) * Math.Sqrt(floor.Kept(degree))
            )
        );
        double Variance(Func<DegreeEnergy, double> energy) =>
            floor.Band.Sum(each => Weight(floor, each) * each.Count * energy(each));
        var excessShare = 1 - (Variance(_ => 1) / Variance(floor.At));
        var beyondNoise = Kurtosis(Filtered(spectrum, spectrum.Scores, Filter)) - (3 * floor.Crowding);
        return beyondNoise > 0 ? excessShare * excessShare * ofOne / beyondNoise : double.PositiveInfinity;
    }

    // Wiener's: the share of a degree's energy that the clumps give it.
    private static double Weight(NoiseFloor floor, DegreeEnergy degree) => 1 - (1 / floor.At(degree));

    // Exact for fourth powers.
    private static Quadrature Grid(SampleSpectrum spectrum) => spectrum.Functions.OnGrid(4 * spectrum.Functions.Degree);

    private static double[] Filtered(SampleSpectrum spectrum, double[] coefficients, Func<DegreeEnergy, double> factor)
    {
        var byDegree = new double[spectrum.Functions.Degree + 1];
        foreach (var each in spectrum.Energies)
        {
            byDegree[each.Degree] = factor(each);
        }
        return Spans.Multiplied(coefficients, Array.ConvertAll(spectrum.Functions.Degrees, degree => byDegree[degree]));
    }
}
