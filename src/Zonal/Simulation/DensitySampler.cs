using Zonal.Numerics;

namespace Zonal;

/// <summary>Draws from any density by rejection, under a ceiling that is constant on patches and finest where the density is steep.</summary>
internal sealed class DensitySampler
{
    private const int Sectors = 180;
    private const int Rings = 90;
    private const double Side = 2;

    private static readonly bool[] Halves = [false, true];

    private readonly Surface surface;
    private readonly Patch[] patches;
    private readonly double[] cumulative;

    private DensitySampler(Surface surface, Patch[] patches)
    {
        var total = 0.0;
        (this.surface, this.patches, cumulative) = (
            surface,
            patches,
            Array.ConvertAll(patches, patch => total += patch.Ceiling * patch.Share)
        );
    }

    /// <summary>The landmarks are places where a peak too narrow for the first grid may stand.</summary>
    public static Fin<DensitySampler> Of(Surface surface, Direction[] landmarks)
    {
        var nodes = surface.EstimatesOn(Fit.Lattice(1).Grid);
        var marks = landmarks
            .Zip(
                surface.Estimates(PointBatch.Columns(landmarks)),
                (point, value) => new Mark(90 - point.Latitude, point.Longitude, value)
            )
            .ToLookup(mark => (Math.Min(Rings - 1, (int)(mark.Colatitude / Side)) * Sectors) + (int)(mark.Longitude / Side));
        Patch First(int index)
        {
            var (ring, sector) = Math.DivRem(index, Sectors);
            return new(
                Side * ring,
                Side * sector,
                Side,
                Spans.Generate(9, i => nodes[(((2 * ring) + (i / 3)) * 360) + (((2 * sector) + (i % 3)) % 360)]),
                [.. marks[index]]
            );
        }
        var done = new List<Patch>();
        for (var open = Spans.Generate(Rings * Sectors, First); open.Length > 0;)
        {
            done.AddRange(open.Where(patch => !patch.IsSteep && patch.Ceiling > 0));
            open =
            [
                .. Workers
                    .Map(open.Where(patch => patch.IsSteep).Chunk(32).ToArray(), steep => Quartered(surface, steep))
                    .SelectMany(quarters => quarters),
            ];
        }
        var mass = done.Sum(patch => patch.Share * Math.Max(0, patch.Values.Average()));
        return mass > 0.9 && double.IsFinite(mass)
            ? new DensitySampler(surface, [.. done])
            : Error.New("the density has peaks too narrow to find; simulate from a smoother fit");
    }

    public Direction[] Draw(int count, SplitMix random)
    {
        var drawn = new List<Direction>(count);
        while (drawn.Count < count)
        {
            var chosen = Spans.Generate(
                count - drawn.Count,
                _ =>
                    Array.BinarySearch(cumulative, random.Uniform() * cumulative[^1]) is var at
                        ? patches[at < 0 ? ~at : at]
                        : null!
            );
            var proposed = Array.ConvertAll(chosen, patch => patch.Draw(random));
            var densities = surface.Estimates(PointBatch.Columns(proposed));
            drawn.AddRange(proposed.Where((_, i) => random.Uniform() * chosen[i].Ceiling < densities[i]));
        }
        return [.. drawn];
    }

    private static Patch[] Quartered(Surface surface, Patch[] steep)
    {
        Patch[] quarters = [.. steep.SelectMany(patch => patch.Quarters())];
        var values = surface.Estimates(PointBatch.Columns([.. quarters.SelectMany(patch => patch.Nodes())]));
        return [.. quarters.Select((patch, i) => patch with { Values = values[(9 * i)..(9 * (i + 1))] })];
    }

    private readonly record struct Mark(double Colatitude, double Longitude, double Value);

    /// <summary>A square of colatitude and longitude in degrees, with the density at 3 x 3 nodes.</summary>
    private sealed record Patch(double Top, double Left, double Size, double[] Values, Mark[] Marks)
    {
        public double Share => double.SinPi((Top + (Size / 2)) / 180) * double.SinPi(Size / 360) * Size / 360;

        // Between its nodes a parabola rises above the highest by at most an eighth of their range; this leaves room to spare.
        public double Ceiling => Highest + ((Highest - Values.Min()) / 2);

        public bool IsSteep => Highest > 2 * Values.Min() && Highest * Share > 1e-5 && Size > 1e-7;

        private double Highest => Marks.Aggregate(Values.Max(), (most, mark) => Math.Max(most, mark.Value));

        public IEnumerable<Direction> Nodes() =>
            Enumerable.Range(0, 9).Select(i => Direction.FromLonLat(Left + (i % 3 * Size / 2), 90 - Top - (i / 3 * Size / 2)));

        public IEnumerable<Patch> Quarters() =>
            from down in Halves
            from right in Halves
            let half = Size / 2
            select new Patch(
                down ? Top + half : Top,
                right ? Left + half : Left,
                half,
                [],
                Array.FindAll(Marks, mark => (mark.Colatitude >= Top + half) == down && (mark.Longitude >= Left + half) == right)
            );

        public Direction Draw(SplitMix random)
        {
            var (upper, lower) = (double.CosPi(Top / 180), double.CosPi((Top + Size) / 180));
            var latitude = double.AsinPi(lower + (random.Uniform() * (upper - lower))) * 180;
            return Direction.FromLonLat(Left + (random.Uniform() * Size), latitude);
        }
    }
}
