namespace Zonal.Reports;

/// <summary>Clumping in plain words. Each phrase starts with a space, and is empty for independent points.</summary>
internal static class ClumpPhrases
{
    /// <summary>To follow a verdict or a test.</summary>
    public static string Scale(Clumping clumping) =>
        clumping.Blocks > 0 ? Named(clumping, "that is allowed for")
        : clumping.IsFound
            ? $" That holds above about {Wording.Rounded(clumping.Scale, 1)}°; below that the points come in "
                + $"{Clumps(clumping)}, which is allowed for."
            : "";

    /// <summary>To follow a confidence cone.</summary>
    public static string Allowance(Clumping clumping) =>
        clumping.Blocks > 0 ? Named(clumping, "the confidence allows for that")
        : clumping.IsFound
            ? $" Below about {Wording.Rounded(clumping.Scale, 1)}° the points come in {Clumps(clumping)}, "
                + "and the confidence allows for that."
            : "";

    private static string Named(Clumping clumping, string allowance)
    {
        // Below this the rows of a block are as good as independent.
        const double Noticeable = 1.1;
        var width = clumping.Scale > 0 ? $", each about {Wording.Rounded(clumping.Scale, 1)}° across" : "";
        var worth = clumping.Factor < Noticeable
            ? "but they say as much as independent rows would."
            : $"so about {Size(clumping)} rows say as much as one independent row, and {allowance}.";
        return $" The rows come in {Wording.Counted(clumping.Blocks, "named block")}{width}, {worth}";
    }

    private static string Clumps(Clumping clumping) => $"clumps of about {Size(clumping)}";

    private static string Size(Clumping clumping) => Wording.Rounded(clumping.Factor, clumping.Factor is >= 2 and < 10 ? 1 : 2);
}
