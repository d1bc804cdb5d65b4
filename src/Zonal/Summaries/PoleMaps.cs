namespace Zonal;

/// <summary>The pole figures of a density on rotations, for chosen directions of the crystal.</summary>
public sealed class PoleMaps
{
    private PoleMaps(Fit fit, RotationFactor rotations, ImmutableArray<(string Name, Direction Pole)> poles)
    {
        (Fit, Poles) = (fit, poles);
        Densities = PoleDensity.Of(fit, [.. poles.Select(each => each.Pole)], isAxial: rotations.Crystal != Symmetry.None);
    }

    /// <summary>Each pole's indices as text, and its direction in the crystal's Cartesian frame.</summary>
    public ImmutableArray<(string Name, Direction Pole)> Poles { get; }

    internal Fit Fit { get; }

    internal PoleDensity[] Densities { get; }

    internal IEnumerable<string> Warnings =>
        Poles
            .Where((_, i) => !Densities[i].IsResolved)
            .Select(each =>
                $"the pole figure of {each.Name} is sharper than its map, so its peaks are wider and lower, with the same mass"
            );

    public static Fin<PoleMaps> Of(Fit fit, PoleOptions options) =>
        fit.Manifold.Factors is [RotationFactor rotations] && PoleDensity.Serves(fit)
            ? options.Poles(rotations.Crystal).Map(poles => new PoleMaps(fit, rotations, poles))
            : Error.New("pole figures are for a density on rotations with no exposure, as from `rotations |> kernelDensity`");

    /// <summary>One figure, numbered from 0, at nodes that cover the sphere. Its density is in multiples of uniform.</summary>
    public IEnumerable<(Direction Node, double Share, double Density)> Map(int pole)
    {
        var (nodes, shares) = (BumpMap.Lattice.Nodes(), BumpMap.Lattice.Shares());
        return shares.Select(
            (share, i) => (new Direction(nodes[0][i], nodes[1][i], nodes[2][i]), share, Densities[pole].Values[i])
        );
    }
}
