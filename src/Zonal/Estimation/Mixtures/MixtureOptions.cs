namespace Zonal;

/// <summary>The law of each set in a mixture.</summary>
public enum MixtureFamily
{
    /// <summary>Von Mises-Fisher: a round cluster of directions.</summary>
    Fisher,

    /// <summary>An oval cluster of directions, on the sphere.</summary>
    Kent,

    /// <summary>A round cluster of axes or rotations, or on the sphere an even girdle.</summary>
    Watson,

    /// <summary>An oval cluster of axes or an uneven girdle, on the sphere.</summary>
    Bingham,
}

/// <summary>What is left null is chosen from the data.</summary>
public sealed record MixtureOptions
{
    internal const int MostComponents = 24;

    /// <summary>By default Fisher or Kent for directions, and Watson or Bingham for axes, by their BIC.</summary>
    public MixtureFamily? Family { get; init; }

    /// <summary>The number of sets, besides the background.</summary>
    public int? Components { get; init; }

    /// <summary>Whether rows may belong to a uniform background. It is kept only if it lowers the BIC.</summary>
    public bool Background { get; init; } = true;

    /// <summary>Of the search's starting points.</summary>
    public int Seed { get; init; } = Simulation.DefaultSeed;
}

internal static class MixtureFamilies
{
    public static bool IsOval(this MixtureFamily family) => family is MixtureFamily.Kent or MixtureFamily.Bingham;

    /// <summary>Whether its density is the same at opposite points.</summary>
    public static bool IsEven(this MixtureFamily family) => family is MixtureFamily.Watson or MixtureFamily.Bingham;

    public static string Word(this MixtureFamily family) => family.ToString().ToLowerInvariant();

    /// <summary>Of one set: its share, its concentrations and its pose.</summary>
    public static int Parameters(this MixtureFamily family, int width) => width + (family.IsOval() ? 3 : 1);

    /// <summary>The families to try, with the round one first.</summary>
    public static Fin<MixtureFamily[]> For(Manifold manifold, MixtureFamily? named)
    {
        if (manifold.Factors is not [var factor])
        {
            return Error.New(
                $"`mixture` is for a circle, a sphere or rotations, and these points lie on: {manifold.Name}; fit one factor, or use `bayes`"
            );
        }
        MixtureFamily[] allowed = factor switch
        {
            SphereFactor => Enum.GetValues<MixtureFamily>(),
            CircleFactor => [MixtureFamily.Fisher],
            RotationFactor => [MixtureFamily.Watson],
            _ => [MixtureFamily.Fisher, MixtureFamily.Watson],
        };
        if (named is not { } family)
        {
            return Array.FindAll(allowed, each => each.IsEven() == Equivalents.HasNoSign(factor));
        }
        return allowed.Contains(family)
            ? Outcomes.Ok<MixtureFamily[]>([family])
            : Error.New(
                $"`family={family.Word()}` cannot be fitted on: {manifold.Name}; use {string.Join(" or ", allowed.Select(each => $"`{each.Word()}`"))}"
            );
    }
}
