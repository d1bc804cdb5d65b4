namespace Zonal.Pipelines;

/// <summary>The parameters that name a convention for real harmonics.</summary>
internal static class HarmonicParameters
{
    public static readonly Parameter<Normalisation> Scaling = Parameter
        .Choice<Normalisation>(
            "normalisation",
            "A harmonic's mean square is 1, or 1 / (2 degree + 1), or its square integrates to 1."
        )
        .Default(Normalisation.FourPi);

    public static readonly Parameter<bool> Phase = Parameter
        .Flag("condonShortley", "Whether the harmonics of odd order change sign.")
        .Default(false);

    public static HarmonicConvention From(Arguments arguments) => new(arguments.Get(Scaling), arguments.Get(Phase));

    public static Argument[] Of(HarmonicConvention? convention) =>
        convention is null ? [] : [Scaling.Is(convention.Normalisation), Phase.Is(convention.CondonShortley)];
}
