namespace Zonal;

/// <summary>How the crystal's Cartesian frame lies in its lattice.</summary>
public enum CrystalFrame
{
    /// <summary>x along a and z along c*, as in an .ang file.</summary>
    A,

    /// <summary>x along a* and z along c, as in a .ctf file.</summary>
    AStar,
}

/// <summary>A lattice's cell: its edges in any one unit, and the angles between them in degrees.</summary>
public sealed record UnitCell(double A, double B, double C, double Alpha = 90, double Beta = 90, double Gamma = 90)
{
    internal bool IsValid =>
        new[] { A, B, C }.All(edge => edge is > 1e-50 and < 1e50)
        && new[] { Alpha, Beta, Gamma }.All(angle => angle is > 0 and < 180)
        && Edges(CrystalFrame.A)[2][2] > 1e-6 * C;

    /// <summary>The direction [u v w], or the normal of the plane (h k l).</summary>
    internal Direction Towards(double[] indices, bool isPlane, CrystalFrame frame)
    {
        var edges = Edges(frame);
        double[][] basis = isPlane ? [Cross(edges[1], edges[2]), Cross(edges[2], edges[0]), Cross(edges[0], edges[1])] : edges;
        double Part(int axis) => (indices[0] * basis[0][axis]) + (indices[1] * basis[1][axis]) + (indices[2] * basis[2][axis]);
        return Direction.Along(Part(0), Part(1), Part(2))!.Value;
    }

    private static double[] Cross(double[] u, double[] v) =>
        [(u[1] * v[2]) - (u[2] * v[1]), (u[2] * v[0]) - (u[0] * v[2]), (u[0] * v[1]) - (u[1] * v[0])];

    private double[][] Edges(CrystalFrame frame)
    {
        var (cosAlpha, cosBeta, cosGamma) = (double.CosPi(Alpha / 180), double.CosPi(Beta / 180), double.CosPi(Gamma / 180));
        if (frame == CrystalFrame.A)
        {
            var sinGamma = double.SinPi(Gamma / 180);
            var cy = (cosAlpha - (cosBeta * cosGamma)) / sinGamma;
            return
            [
                [A, 0, 0],
                [B * cosGamma, B * sinGamma, 0],
                [C * cosBeta, C * cy, C * Math.Sqrt(1 - (cosBeta * cosBeta) - (cy * cy))],
            ];
        }
        var sinAlpha = double.SinPi(Alpha / 180);
        var ay = (cosGamma - (cosAlpha * cosBeta)) / sinAlpha;
        return
        [
            [A * Math.Sqrt(1 - (cosBeta * cosBeta) - (ay * ay)), A * ay, A * cosBeta],
            [0, B * sinAlpha, B * cosAlpha],
            [0, 0, C],
        ];
    }
}
