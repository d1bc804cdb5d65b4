namespace Zonal;

/// <summary>An exposure that has turned with its points.</summary>
/// <param name="Before">As it was given.</param>
/// <param name="Source">The points' manifold then, in whose convention a formula is written.</param>
/// <param name="Turn">What was done to the points.</param>
internal sealed record TurnedExposure(ExposureFunction Before, Manifold Source, Rotation Turn) : ExposureFunction
{
    public override string Description => $"{Before.Description}, before the points were rotated";

    public override double EdgeWidth => Before.EdgeWidth;

    public override double[] At(double[][] coordinates) =>
        Before.At(PointRotations.Turned(Source, coordinates, _ => Turn.Inverse));
}
