using System.Globalization;
using MathNet.Numerics;
using Zonal.Numerics;

namespace Zonal.Tests;

public class FactorSummaryTests
{
    [SharedFact]
    public void The_wrist_of_the_first_driller_has_the_published_mean()
    {
        var quaternions = File.ReadLines(Repository.Shared("data/public/rotations/drill.csv"))
            .Where(line =>
                line.StartsWith("1,\"Wrist\"", StringComparison.Ordinal) && !line.Contains("NA", StringComparison.Ordinal)
            )
            .Select(line => Array.ConvertAll(line.Split(',')[4..], cell => double.Parse(cell, CultureInfo.InvariantCulture)));
        Expect.Close([0.987, -0.070, -0.134, 0.049], Of(Manifold.Rotations, quaternions).Mean, 0.0005);
    }

    [Fact]
    public void Two_hours_either_side_of_midnight_have_their_closed_forms()
    {
        var clock = new CircleFactor("hour", 24);
        var summary = Of(new(clock), Enumerable.Range(0, 50).Select(i => clock.At(i % 2 == 0 ? 21 : 1)));
        var length = Math.Sqrt(3) / 2;
        Expect.Close(
            [
                23,
                length,
                12 / Math.PI * Math.Sqrt(-2 * Math.Log(length)),
                12 / Math.PI * Math.Asin(1.959964 * 0.5 / length / Math.Sqrt(50)),
                length,
            ],
            [
                summary["mean"],
                summary["mean_resultant_length"],
                summary["circular_sd"],
                summary["alpha95"],
                SpecialFunctions.BesselI1(summary["kappa"]) / SpecialFunctions.BesselI0(summary["kappa"]),
            ],
            1e-7
        );
    }

    [Fact]
    public void Angles_that_balance_out_have_no_mean() =>
        Assert.Equal(
            double.NaN,
            Of(
                Manifold.Circle,
                [
                    [1, 0],
                    [-1, 0],
                ]
            )["mean"]
        );

    [Fact]
    public void The_circular_correlation_is_that_of_the_sines_about_the_means()
    {
        var random = new SplitMix(1);
        var angles = Spans.Generate(80, _ => random.Normal() is var a ? new[] { 3 + a, 1 - a + random.Normal() } : []);
        IEnumerable<double> Sines(int i) =>
            angles.Select(pair =>
                Math.Sin(pair[i] - Math.Atan2(angles.Sum(each => Math.Sin(each[i])), angles.Sum(each => Math.Cos(each[i]))))
            );
        var points = Points
            .On(
                Manifolds.Named("torus"),
                angles.Select(pair => pair.SelectMany(angle => new[] { Math.Cos(angle), Math.Sin(angle) }).ToArray())
            )
            .Ok();
        Assert.Equal(
            MathNet.Numerics.Statistics.Correlation.Pearson(Sines(0), Sines(1)),
            Description.Of(points).Ok().Correlation(1, 2),
            1e-12
        );
    }

    [Fact]
    public void Crystals_have_their_mean_whichever_equivalents_are_given()
    {
        var (cubic, random, centre) = (
            new Manifold(new RotationFactor(Symmetry.None, Symmetry.Octahedral)),
            new SplitMix(2),
            Rotation.About(Direction.FromLonLat(20, 30), 35)
        );
        var quaternions = Enumerable
            .Range(0, 20)
            .Select(_ => Distribution.Anywhere(random))
            .SelectMany(axis => new[] { Rotation.About(axis, 15), Rotation.About(axis, -15) })
            .Select(turn => new Equivalents(cubic).Any(RotationFactor.Vector(centre * turn), random));
        var summary = Of(cubic, quaternions);
        Expect.Close([.. RotationFactor.Vector(centre), 15], [.. summary.Mean, summary["mean_misorientation"]], 1e-9);
    }

    [Theory]
    [InlineData("S9", DistributionFamily.VonMisesFisher, "kappa")]
    [InlineData("S5", DistributionFamily.Watson, "watson_kappa")]
    [InlineData("rotations", DistributionFamily.VonMisesFisher, "kappa")]
    public void The_concentration_of_a_simulation_is_recovered(string name, DistributionFamily family, string figure) =>
        Assert.Equal(
            12,
            Description.Of(Simulation.Of(new(family) { Manifold = Manifolds.Named(name), Kappa = 12 }, 4000).Ok()).Ok().Factors[
                0
            ][figure],
            0.5
        );

    [Fact]
    public void A_sphere_in_a_product_is_described_as_it_is_alone()
    {
        var points = Manifolds.Sample(Manifold.Circle.Times(Manifold.Sphere), 3, 40);
        Assert.Equal(
            Description.Of(Points.On(Manifold.Sphere, points.Select(point => point[2..])).Ok()).Ok().Concentration,
            Description.Of(Points.On(Manifold.Circle.Times(Manifold.Sphere), points).Ok()).Ok().Factors[1].Sphere!.Concentration,
            1e-12
        );
    }

    private static FactorSummary Of(Manifold manifold, IEnumerable<double[]> points) =>
        Description.Of(Points.On(manifold, points).Ok()).Ok().Factors[0];
}
