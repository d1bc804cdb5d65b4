using System.Globalization;
using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public class HarmonicsStageTests
{
    private static Mesh Read(string path) => MeshFiles.Read(path).Ok();

    [SharedFact]
    public void Small_bodies_have_the_reference_volumes_and_amplitudes()
    {
        foreach (
            var cells in File.ReadLines(Repository.Shared("reference/small_bodies.csv")).Skip(1).Select(line => line.Split(','))
        )
        {
            var expected = Array.ConvertAll(cells[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture));
            var shape = Shape.Of(Read(Repository.Shared($"data/small-bodies/{cells[0]}.obj"))).Ok();
            Assert.Equal(1, shape.Volume / expected[0], 1e-5);
            Expect.Close(expected[1..], new Describer(6).Describe(cells[0], shape).Ok().Amplitudes[0], 1e-3 * expected[1]);
        }
    }

    [SharedFact]
    public void Every_otolith_gets_a_radius()
    {
        using var work = new Workspace();
        work.Run($"readShapes \"{Repository.Shared("data/public/otoliths")}/*.ply\" |> harmonics degree=15 |> save \"d\"").Ok();
        Assert.Equal(["22"], work.Query("select count(*) from '@/d/spectrum.parquet' where degree = 15 and amplitude > 0"));
    }

    [SharedTheory]
    [InlineData(ShapeMethod.Radial)]
    [InlineData(ShapeMethod.Shells)]
    public void Each_small_body_turned_moved_scaled_and_noised_is_nearest_its_original(ShapeMethod method)
    {
        var (describer, random) = (new Describer(15, method), new Random(1));
        double[] Features(Mesh mesh)
        {
            var found = describer.Describe("", Shape.Of(mesh).Ok()).Ok();
            return [.. found.Amplitudes.SelectMany(row => row).Select(amplitude => amplitude / (found.Radius?[0, 0] ?? 1))];
        }
        var bodies = Directory
            .GetFiles(Repository.Shared("data/small-bodies"), "*.obj")
            .Order()
            .Select(path => Shape.Of(Read(path)).Ok())
            .ToArray();
        var originals = Array.ConvertAll(bodies, body => Features(body.Mesh));
        int Nearest(Shape body, int number)
        {
            double Noise() => 0.005 * Math.Cbrt(body.Volume) * (random.NextDouble() - 0.5);
            var copy = Features(
                body.Mesh.Turned(Bodies.Turn(number))
                    .Mapped(point => (2.5 * (point + new Vec3(Noise(), Noise(), Noise()))) + new Vec3(300, -40, 7))
            );
            return Enumerable
                .Range(0, bodies.Length)
                .MinBy(i => Numerics.Spans.SumOfSquares(Numerics.Spans.Subtracted(copy, originals[i])));
        }
        Assert.Equal(Enumerable.Range(0, 13), bodies.Select(Nearest));
    }

    [Theory]
    [InlineData(Workspace.Sites + Workspace.Directions + " |> harmonics 2 method=shells", "are for shapes")]
    [InlineData("readShapes \"*.obj\" |> harmonics 2 shells=4", "needs `method=shells`")]
    [InlineData("readShapes \"*.obj\" |> harmonics 129", "from 0 to 128")]
    public void Arguments_that_do_not_suit_the_input_are_refused(string pipeline, string reason)
    {
        using var work = new Workspace();
        work.Run(pipeline + " |> save \"d\"").FailsWith(reason);
    }
}
