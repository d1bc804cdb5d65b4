namespace Zonal;

/// <summary>
/// The energy that clumps give the degrees of a band: 1 + excess · exp(−width² · eigenvalue), which is exact for Gaussian scatter.
/// It is fitted by Whittle's likelihood, which takes each degree's energy to be a scaled chi-squared variable.
/// </summary>
/// <param name="Band">The degrees from some start up.</param>
/// <param name="Crowding">The number of functions that make one degree of freedom.</param>
/// <param name="Excess">The energy above 1 at degree zero.</param>
/// <param name="Width">The scatter's standard deviation along each axis, in radians.</param>
internal sealed record NoiseFloor(DegreeEnergy[] Band, double Crowding, double Excess, double Width)
{
    // The widths that are tried make the excess fall at the first degree by exp(−x²), for x in these steps up to 1.
    private const int Widths = 50;

    // Fisher's scoring of the excess has converged by then.
    private const int Rounds = 8;

    // In degrees: the width of samples that lie evenly within 3° of their site.
    private const double UsualWidth = 1.5;

    // Standard deviations.
    private const double Misfit = 3.5;

    // The largest x that is flat: the excess then keeps 40% of its height when the first degree doubles.
    private const double MostFall = 0.55;

    /// <summary>Twice the log of the likelihood's ratio to that of independent points.</summary>
    public double Evidence => Band.Sum(each => DevianceOf(each, 1)) - Deviance;

    /// <summary>The same without the degree that gives the most.</summary>
    public double SharedEvidence => Evidence - Band.Max(each => DevianceOf(each, 1) - DevianceOf(each, At(each)));

    /// <summary>Whether the excess is nearly level where the band starts. That of a density's own detail falls faster.</summary>
    public bool IsFlat => Width * Math.Sqrt(Band[0].Eigenvalue) <= MostFall;

    /// <summary>Whether the energies follow the curve, and the density's own have died away where the band starts.</summary>
    public bool Fits =>
        Deviance < Band.Length + (Misfit * Math.Sqrt(2.0 * Band.Length))
        && (Band[0].Energy < At(Band[0]) || DevianceOf(Band[0], At(Band[0])) < Misfit * Misfit / 2);

    /// <summary>The standard error of the excess, with the width unknown.</summary>
    public double Error
    {
        get
        {
            double Information(int power) =>
                Band.Sum(each => Freedom(each) / 2 * Math.Pow(Kept(each) / At(each), 2) * Math.Pow(each.Eigenvalue, power));
            return 1 / Math.Sqrt(Information(0) - (Math.Pow(Information(1), 2) / Information(2)));
        }
    }

    private double Deviance => Band.Sum(each => DevianceOf(each, At(each)));

    public static NoiseFloor Of(DegreeEnergy[] band, double crowding) =>
        Candidates(band, crowding).MinBy(floor => floor.Deviance)!;

    /// <summary>The mode under a half-normal prior on the width. A width that is too large by chance inflates the excess.</summary>
    public NoiseFloor Tempered() =>
        Candidates(Band, Crowding)
            .MinBy(floor => floor.Deviance + Math.Pow(double.RadiansToDegrees(floor.Width) / UsualWidth, 2))!;

    /// <summary>As <see cref="Evidence"/>, against the best excess that falls as a power of the degree.</summary>
    public double EvidenceOver(double power) =>
        Likeliest(Array.ConvertAll(Band, each => Math.Pow(each.Eigenvalue, -power / 2))).Deviance - Deviance;

    /// <summary>The share of the excess that a degree keeps.</summary>
    public double Kept(DegreeEnergy degree) => Math.Exp(-Width * Width * degree.Eigenvalue);

    /// <summary>The expected energy.</summary>
    public double At(DegreeEnergy degree) => 1 + (Excess * Kept(degree));

    private static IEnumerable<NoiseFloor> Candidates(DegreeEnergy[] band, double crowding)
    {
        var step = 1 / (Widths * Math.Sqrt(band[0].Eigenvalue));
        return Enumerable
            .Range(0, Widths + 1)
            .Select(i => new NoiseFloor(band, crowding, 0, i * step))
            .Select(floor => floor with { Excess = floor.Likeliest(Array.ConvertAll(band, floor.Kept)).Excess });
    }

    private double Freedom(DegreeEnergy degree) => degree.Count / Crowding;

    private double DevianceOf(DegreeEnergy degree, double expected)
    {
        var ratio = Math.Max(double.Epsilon, degree.Energy / expected);
        return Freedom(degree) * (ratio - 1 - Math.Log(ratio));
    }

    private (double Excess, double Deviance) Likeliest(double[] kept)
    {
        var excess = 0.0;
        for (var round = 0; round < Rounds; round++)
        {
            var (score, information) = (0.0, 0.0);
            for (var i = 0; i < Band.Length; i++)
            {
                var weight = Band[i].Count * kept[i] / Math.Pow(1 + (excess * kept[i]), 2);
                score += weight * (Band[i].Energy - 1);
                information += weight * kept[i];
            }
            excess = Math.Max(0, score / information);
        }
        return (excess, Band.Select((each, i) => DevianceOf(each, 1 + (excess * kept[i]))).Sum());
    }
}
