using System.Runtime.CompilerServices;
using Zonal.Numerics;

namespace Zonal;

/// <summary>A fit as a smooth function, which a quadrature can sum, plus kernels, which may be too narrow for any quadrature.</summary>
internal sealed record DensityParts(Surface? Smooth, double SmoothWeight, Bumps Bumps)
{
    // Kernels with less mass than this cannot change a figure's digits.
    private const double NegligibleMass = 1e-4;

    // In degrees. Under a kernel this narrow an exposure is nearly constant, so dividing by it only changes the kernel's mass.
    private const double NarrowAgainstExposure = 2;

    // A report asks for one fit's parts many times.
    private static readonly ConditionalWeakTable<Surface, DensityParts> Known = [];

    /// <summary>A constant that is added.</summary>
    public double UniformWeight { get; init; }

    /// <summary>From a width in degrees, the density without its narrower kernels; null if nothing is left.</summary>
    public Func<double, Surface?> Without { get; init; } = _ => null;

    public static DensityParts Of(Fit fit) => fit.IsDensity ? Known.GetValue(fit.Surface, Of) : new(fit.Surface, 1, Bumps.None);

    public bool HasDetailUnder(double degrees) => Bumps.MassNarrowerThan(degrees) > NegligibleMass;

    private static DensityParts Of(Surface surface) =>
        surface switch
        {
            StackedSurface stack => StackBumps.Of(stack),
            ParametricSurface sets => sets.Parts(),
            SmootherSurface kernel => new(null, 0, Of(kernel, Spans.Generate(kernel.Sites.Length, _ => 1.0))),
            RatioSurface { Observed: SmootherSurface kernel } ratio when Width(kernel) < NarrowAgainstExposure =>
                new(null, 0, Of(kernel, Gains(ratio, kernel))),
            _ => new(surface, 1, Bumps.None),
        };

    private static Bumps Of(SmootherSurface surface, double[] gains)
    {
        var (sites, kernel) = (surface.Sites, new ProductKernel(surface.Manifold));
        var masses = Spans.Multiplied(sites.Weights, gains);
        Spans.Scale(masses, 1 / sites.Weights.Sum());
        var centres = Spans.Generate(sites.Length, site => PointBatch.Point(sites.Coordinates, site));
        double[] Draw(int site, SplitMix random) => kernel.Draw(centres[site], surface.Concentration, random);
        return new(centres, masses, Array.ConvertAll(masses, _ => Width(surface)), Draw) { AreFisher = true };
    }

    private static double Width(SmootherSurface kernel) => double.RadiansToDegrees(1 / Math.Sqrt(kernel.Concentration));

    private static double[] Gains(RatioSurface ratio, SmootherSurface kernel) =>
        Array.ConvertAll(
            Surface.InChunks(kernel.Sites.Coordinates, ratio.Seen.Estimates),
            seen => ratio.Scale / (Math.Max(0, seen) + RatioSurface.Floor)
        );
}
