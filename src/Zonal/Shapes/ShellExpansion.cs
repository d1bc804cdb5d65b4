using System.Runtime.CompilerServices;
using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// A solid of any topology as functions on the sphere: the length of each ray that lies in the solid, shared among
/// concentric shells. The shares are overlapping hat functions that sum to 1, so nothing jumps as a surface moves.
/// Lengths are in shell widths, so a full shell has the value 1 and size does not matter.
/// </summary>
internal static class ShellExpansion
{
    // In radii of gyration. A ball ends at 1.29 and a rod at 1.73; the last shell takes all that lies beyond.
    private const double Reach = 2;

    // Crossings must be counted once, so the edges of a regular mesh are turned off the rays. Amplitudes do not change.
    private static readonly Rotation Askew = Rotation.OfVector(0.5772156649, 0.3183098862, 0.6931471806);

    public static Fin<Descriptor> Of(string name, Shape shape, RayGrid rays, int shells)
    {
        if (shape.Mesh.TriangleCount == 0)
        {
            return Error.New("points without faces enclose no solid to cut into shells; use `harmonics method=radial`");
        }
        var view = Sightlines.Of(shape.Mesh, shape.Centre);
        var lengths = Spans.Generate(shells, _ => new double[rays.Weights.Length]);
        var width = Reach * Math.Sqrt(Inertia.Of(shape).Variances.Sum()) / shells;
        if (!(width > 0))
        {
            return Error.New("its faces enclose no solid to cut into shells");
        }
        var turned = Array.ConvertAll(
            view.Directions,
            unit => Askew * new Direction(unit.X, unit.Y, unit.Z) is var to ? new Vec3(to.X, to.Y, to.Z) : default
        );
        rays.Cast(view with { Directions = turned }, new Lengths(lengths, width));
        return Descriptor
            .Of(name, shape, null, Array.ConvertAll(lengths, shell => Descriptor.AmplitudesOf(rays.Analyse(shell))))
            .Noting(Sightlines.StarFacts(view.SolidAngles().Overhang), null);
    }

    private readonly struct Lengths(double[][] shells, double width) : ICrossings
    {
        public static double Slack => 0;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(int ray, double distance, double sign, int side, Vec3 shares)
        {
            // What this shell and those outside it get of the ray so far.
            var (remaining, past) = (distance / width, (distance / width) - 0.5);
            for (var shell = 0; remaining > 0; shell++, past--)
            {
                var beyond =
                    shell == shells.Length - 1 || past <= 0 ? 0
                    : past < 1 ? past * past / 2
                    : past - 0.5;
                shells[shell][ray] += sign * (remaining - beyond);
                remaining = beyond;
            }
        }
    }
}
