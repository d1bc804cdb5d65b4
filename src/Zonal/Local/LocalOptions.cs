namespace Zonal;

/// <summary>The polynomial that is fitted around each site.</summary>
public enum LocalPolynomial
{
    Constant,
    Linear,
    Quadratic,
}

/// <summary>How an observation's weight falls with distance: Müller (1992), equations 2.7, 3.1 and 2.6.</summary>
public enum LocalKernel
{
    Tricube,
    Window,
    Mclain,
}

/// <summary>A moving local regression, to fit or to design for.</summary>
public sealed record LocalOptions
{
    public LocalPolynomial Polynomial { get; init; } = LocalPolynomial.Linear;

    public LocalKernel Kernel { get; init; }

    /// <summary>A distance, in degrees on the sphere; with <see cref="Nearest"/>, a share of the sites.</summary>
    public double? Span { get; init; }

    /// <summary>Sets the span so that the smoother L has this tr(LL').</summary>
    public double? DegreesOfFreedom { get; init; }

    public bool Nearest { get; init; }

    internal Fin<Unit> Check() =>
        Span is not null && DegreesOfFreedom is not null
            ? Error.New("`span` and `df` both set the span; leave out one")
            : Outcomes.Require(!(Nearest && Span > 1), "with `nearest=true` the span is a share of the sites, so at most 1");
}
