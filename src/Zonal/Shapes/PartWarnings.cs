namespace Zonal;

/// <summary>What is said of a shape's parts. The words do not change with the counts, so that a run lists like warnings as one.</summary>
internal static class PartWarnings
{
    public static string Stray(int count, double share) =>
        $"it is in {Wording.Grouped(count)} separate parts, with {Percent(share)} of the volume outside the largest; choose with `parts=largest` or `parts=each`";

    public static string Nested(double share) =>
        $"an object lies inside another, and was subtracted as a cavity ({Percent(share)} of the volume); take them apart with `parts=each`, or keep the outer with `fill=true`";

    public static string Hollow(int count, double share) =>
        $"cavities were subtracted ({Wording.Grouped(count)}, with {Percent(share)} of the volume); fill them with `fill=true`";

    public static string LeftOut(int count, double share) =>
        $"smaller parts were left out ({Wording.Grouped(count)}, with {Percent(share)} of the volume)";

    public static string Filled(double share) => $"cavities were filled ({Percent(share)} of the volume)";

    // Without an exponent, whose letter would make it a warning of another kind.
    private static string Percent(double share) =>
        Wording.Significant(100 * share, 3).ToString("0.########", System.Globalization.CultureInfo.InvariantCulture) + "%";
}
