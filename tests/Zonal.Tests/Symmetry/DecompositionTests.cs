namespace Zonal.Tests;

public class DecompositionTests
{
    [Fact]
    public void The_comets_have_the_reference_energies()
    {
        var energy = Decomposition.Of(Fixtures.Comets, Symmetry.Axial, 4).Ok().Energy;
        Expect.Close([2.42793, 21.93015, 0.03908, 2.73132], energy.Select(row => row.Invariant), 6e-6);
        Expect.Close([2.11185, 7.43777, 9.58914, 17.17517], energy.Select(row => row.Residual), 6e-6);
    }

    [Fact]
    public void The_first_two_degrees_are_Rayleighs_and_Binghams_statistics()
    {
        double[][] points =
        [
            .. Fixtures.Comets.Collect().Ok().Select(point => new[] { point.Direction.X, point.Direction.Y, point.Direction.Z }),
        ];
        int[] axes = [0, 1, 2];
        var rayleigh = 3 * 658 * axes.Sum(i => Math.Pow(points.Average(point => point[i]), 2));
        var bingham =
            7.5 * 658 * (axes.Sum(i => axes.Sum(j => Math.Pow(points.Average(point => point[i] * point[j]), 2))) - (1 / 3.0));
        Expect.Close(
            [rayleigh, bingham],
            Decomposition.Of(Fixtures.Comets, Symmetry.Axial, 2).Ok().Energy.Select(row => row.Invariant + row.Residual),
            1e-9
        );
    }

    [Fact]
    public void Turning_the_data_with_the_axis_keeps_the_energies()
    {
        var axis = Direction.FromLonLat(130, -20);
        var turned = Points.Of(Fixtures.Comets.Collect().Ok().Select(point => axis.Carry(point.Direction))).Ok();
        static IEnumerable<double> Both(Fin<Decomposition> split) =>
            split.Ok().Energy.SelectMany(row => new[] { row.Invariant, row.Residual });
        Expect.Close(
            Both(Decomposition.Of(Fixtures.Comets, Symmetry.Axial)),
            Both(Decomposition.Of(turned, Symmetry.Axial.About(axis))),
            1e-10
        );
    }
}
