using Zonal.Numerics;

namespace Zonal.Benchmarks;

internal enum TruthKind
{
    Smooth,
    Creased,
    Sharp,
}

/// <summary>A known density or regression function, to hold bands against where its data are.</summary>
/// <param name="Manifold">Where it lives.</param>
/// <param name="Function">The density, with the mean one, or the regression function.</param>
/// <param name="Site">Draws the place of one observation.</param>
/// <param name="Noise">The deviation of a value; null for a density.</param>
internal sealed record BandTruth(Manifold Manifold, Func<double[], double> Function, Func<SplitMix, double[]> Site, double? Noise)
{
    private const int Probes = 500;

    // The mean of a moderate density over so many uniform points is right to 0.3%, far less than a band's width.
    private const int NormalisingPoints = 100_000;

    private const double ValueNoise = 0.5;

    /// <summary>
    /// A smooth truth is a sum of waves, and a creased one of terms |t|^1.5; for a density that is its log. A sharp one has
    /// narrow peaks and belts on a flat ground.
    /// </summary>
    public static BandTruth Random(Manifold manifold, TruthKind kind, bool isDensity, SplitMix random)
    {
        if (kind == TruthKind.Sharp)
        {
            return isDensity ? SharpDensity(manifold, random) : Values(manifold, SharpFunction(manifold, random));
        }
        var terms = Spans.Generate(3, _ => Term(manifold, kind, random));
        var amplitude = Between(random, 0.3, 0.7);
        double Sum(double[] point) => amplitude * terms.Sum(term => term(point));
        return isDensity ? Density(manifold, point => Math.Exp(Sum(point))) : Values(manifold, Sum);
    }

    /// <summary>The density that is proportional to a shape, drawn by rejection.</summary>
    public static BandTruth Density(Manifold manifold, Func<double[], double> shape)
    {
        var uniform = new SplitMix(1);
        var heights = Spans.Generate(NormalisingPoints, _ => shape(manifold.Uniform(uniform)));
        var (mean, ceiling) = (heights.Average(), 1.1 * heights.Max());
        return new(
            manifold,
            point => shape(point) / mean,
            random => FirstKept(() => manifold.Uniform(random), point => ceiling * random.Uniform() < shape(point)),
            null
        );
    }

    /// <summary>A function that is measured at uniform sites.</summary>
    public static BandTruth Values(Manifold manifold, Func<double[], double> function) =>
        new(manifold, function, manifold.Uniform, ValueNoise);

    public Points Draw(int count, SplitMix random)
    {
        var sites = Spans.Generate(count, _ => Site(random));
        return Noise is { } noise
            ? Points.On(Manifold, sites, values: Array.ConvertAll(sites, site => Function(site) + (noise * random.Normal()))).Ok()
            : Points.On(Manifold, sites).Ok();
    }

    /// <summary>The share of new observations at whose places a fit's band holds the truth.</summary>
    public double Coverage(Fit fit, SplitMix random)
    {
        var probes = Spans.Generate(Probes, _ => Site(random));
        var expected = Array.ConvertAll(probes, probe => Function(probe));
        return fit.At(probes).Ok().Where((band, i) => band.Lower <= expected[i] && expected[i] <= band.Upper).Count()
            / (double)Probes;
    }

    // A function of one random linear form in the coordinates, which has the variance one.
    private static Func<double[], double> Term(Manifold manifold, TruthKind kind, SplitMix random)
    {
        var slopes = Spans.Generate(Embedded(manifold, manifold.Uniform(random)).Length, _ => random.Normal());
        Spans.Scale(slopes, 1 / Math.Sqrt(Spans.SumOfSquares(slopes)));
        var (frequency, phase, offset) = (Between(random, 0.7, 2.5), Math.Tau * random.Uniform(), random.Uniform() - 0.5);
        var sign = random.Uniform() < 0.5 ? -1 : 1;
        double Form(double[] point) => Spans.Dot(slopes, Embedded(manifold, point));
        return kind == TruthKind.Smooth
            ? point => Math.Cos((frequency * Form(point)) + phase)
            : point => sign * Math.Pow(Math.Abs(Form(point) - offset), 1.5);
    }

    // Uncorrelated coordinates with the variance one. A rotation's are its matrix, as its quaternion has no sign.
    private static double[] Embedded(Manifold manifold, double[] point)
    {
        if (manifold == Manifold.Rotations)
        {
            var turn = RotationFactor.Of(point);
            Direction[] columns = [turn * new Direction(1, 0, 0), turn * new Direction(0, 1, 0), turn * Direction.North];
            return [.. columns.SelectMany(each => new[] { each.X, each.Y, each.Z }, (_, entry) => Math.Sqrt(3) * entry)];
        }
        return [.. manifold.Factors.SelectMany((factor, i) => point[manifold.Span(i)].Select(x => Math.Sqrt(factor.Width) * x))];
    }

    // Two peaks and a belt, 1° to 6° wide; the uniform ground has a fifth of the mass.
    private static BandTruth SharpDensity(Manifold manifold, SplitMix random)
    {
        var features = Spans.Generate(3, i => new Feature(manifold, Between(random, 0.02, 0.1), isBelt: i == 0, random));
        const double Ground = 0.2;
        double[] Site(SplitMix from) =>
            from.Uniform() < Ground ? manifold.Uniform(from) : features[(int)(features.Length * from.Uniform())].Draw(from);
        return new(
            manifold,
            point => Ground + ((1 - Ground) * features.Average(feature => feature.Height(point) / feature.MeanHeight)),
            Site,
            null
        );
    }

    // Uniform sites must fall on a feature to show it, so these are wider the more dimensions there are.
    private static Func<double[], double> SharpFunction(Manifold manifold, SplitMix random)
    {
        double Width() => Between(random, 0.04, 0.08) * manifold.Dimension;
        var features = Spans.Generate(3, i => new Feature(manifold, Width(), isBelt: i == 0, random));
        return point => 2 * features.Sum(feature => feature.Height(point));
    }

    private static double Between(SplitMix random, double least, double most) => least * Math.Pow(most / least, random.Uniform());

    private static T FirstKept<T>(Func<T> draw, Func<T, bool> isKept) =>
        Enumerable.Range(0, int.MaxValue).Select(_ => draw()).First(isKept);

    /// <summary>A product of one ring on each factor. A peak's rings have no radius, and a belt's first ring has one.</summary>
    private sealed class Feature
    {
        private readonly Manifold manifold;
        private readonly Ring[] rings;

        public Feature(Manifold manifold, double width, bool isBelt, SplitMix random)
        {
            // A belt is wide along the other factors.
            const double Along = 0.7;
            var centre = manifold.Uniform(random);
            Ring On(int factor) =>
                !isBelt ? new(centre[manifold.Span(factor)], 0, width)
                : factor == 0 ? new(centre[manifold.Span(factor)], Between(random, 0.4, 1.2), width)
                : new(centre[manifold.Span(factor)], 0, Along);
            (this.manifold, rings) = (manifold, Spans.Generate(manifold.Factors.Length, On));
            MeanHeight = rings.Aggregate(manifold == Manifold.Rotations ? 2.0 : 1, (mean, ring) => mean * ring.MeanHeight());
        }

        public double MeanHeight { get; }

        public double Height(double[] point) =>
            Signed(point) + (manifold == Manifold.Rotations ? Signed(Array.ConvertAll(point, x => -x)) : 0);

        public double[] Draw(SplitMix random) => [.. rings.SelectMany(ring => ring.Draw(random))];

        private double Signed(double[] point) =>
            rings.Select((ring, i) => ring.Height(point[manifold.Span(i)])).Aggregate((product, each) => product * each);
    }

    /// <summary>On a sphere of any dimension: a Gaussian in the angle from a centre.</summary>
    private sealed record Ring(double[] Centre, double Radius, double Width)
    {
        public double Height(double[] point) => Profile(Math.Acos(Math.Clamp(Spans.Dot(point, Centre), -1, 1)));

        public double MeanHeight()
        {
            const int Steps = 4000;
            var angles = Spans.Generate(Steps, i => Math.PI * (i + 0.5) / Steps);
            return angles.Sum(angle => Profile(angle) * Girth(angle)) / angles.Sum(Girth);
        }

        public double[] Draw(SplitMix random)
        {
            var ceiling = Girth(Math.Min(Math.PI / 2, Radius + (6 * Width)));
            var angle = FirstKept(
                () => Radius + (Width * random.Normal()),
                each => each is > 0 and < Math.PI && ceiling * random.Uniform() < Girth(each)
            );
            var point = Spans.Generate(Centre.Length, _ => random.Normal());
            Spans.AddScaled(point, -Spans.Dot(point, Centre), Centre);
            Spans.Scale(point, Math.Sin(angle) / Math.Sqrt(Spans.SumOfSquares(point)));
            Spans.AddScaled(point, Math.Cos(angle), Centre);
            return point;
        }

        private double Profile(double angle) => Math.Exp(-Math.Pow((angle - Radius) / Width, 2) / 2);

        private double Girth(double angle) => Math.Pow(Math.Sin(angle), Centre.Length - 2);
    }
}
