using Zonal.Numerics;
using Zonal.Numerics.Separable;

namespace Zonal;

/// <summary>An angle, as (cos, sin) of its share of a turn. Its functions are Fourier's.</summary>
/// <param name="Label">The angle's column, which names it in results.</param>
/// <param name="Period">A full turn, in the unit of the results. Axial data have half the period of their angles.</param>
internal sealed record CircleFactor(string Label, double Period) : Factor
{
    /// <summary>Whether the period is half a turn of the angle, so that a figure should show each value at both ends.</summary>
    public bool IsAxial { get; init; }

    public override string Name => "circle";

    public override int Width => 2;

    public override Axis[] Axes => [new WaveAxis()];

    private double Turn => IsAxial ? 2 * Period : Period;

    private string Spelled => $"`period={Wording.Rounded(Turn, 7)}{(IsAxial ? " axial=true" : "")}`";

    public double[] At(double angle) =>
        double.SinCosPi(2 * (angle % Period) / Period) is var (sin, cos) ? [cos + 0.0, sin + 0.0] : [];

    /// <summary>From 0 up to the period.</summary>
    public double AngleOf(double cos, double sin) => Direction.Wrapped(Math.Atan2(sin, cos) / Math.PI * 180) / 360 * Period;

    /// <summary>Why points on another circle are not points on a fit's; null if they are. Degrees and radians go round the same one.</summary>
    public string? Mismatch(CircleFactor points) =>
        IsAxial == points.IsAxial && (Period == points.Period || (Turn is 360 or Math.Tau && points.Turn is 360 or Math.Tau))
            ? null
            : $"the fit's {Wording.Quoted(Label)} has {Spelled}, but the points' {Wording.Quoted(points.Label)} has {points.Spelled}; read them as the fit's data were read";

    public override double Eigenvalue(int degree) => (double)degree * degree;

    public override double Multiplicity(int degree) => degree == 0 ? 1 : 2;

    public override string? Refusal(Symmetry symmetry) =>
        Fold(symmetry) is null
            ? $"a circle has no `{symmetry.Name}` symmetry; it has `uniform`, `mirror`, `antipodal`, `cN` and `dN`"
        : symmetry.AxisVector.Length > 1 || symmetry.Axis != Direction.North
            ? "on a circle, `axis` is one number: the angle of the mirror line"
        : null;

    public override double Count(Symmetry symmetry, int degree) => Orders(symmetry, degree).Length;

    public override IEnumerable<Combination> Functions(Symmetry symmetry, int degree) =>
        Orders(symmetry, degree).Select(order => Combination.Of(order == 0 ? 1 : Math.Sqrt(2), new AxisFunction(order)));

    public override Func<double[], double[]> Angles(Symmetry symmetry) =>
        point => [Math.Atan2(point[1], point[0]) - Line(symmetry)];

    public override Func<double[], double[]> Point(Symmetry symmetry) =>
        angles => [Math.Cos(angles[0] + Line(symmetry)), Math.Sin(angles[0] + Line(symmetry))];

    public override IReadOnlyList<Func<double[], double[]>> Elements(Symmetry symmetry) =>
        [
            .. from sign in Reflects(symmetry) ? [1, -1] : ImmutableArray.Create(1)
            from step in Enumerable.Range(0, Fold(symmetry)!.Value)
            select (Func<double[], double[]>)(
                point => Point(symmetry)([(sign * Angles(symmetry)(point)[0]) + (Math.Tau * step / Fold(symmetry)!.Value)])
            ),
        ];

    protected override double[] Spun(Symmetry symmetry, double[] point, SplitMix random) => Uniform(random);

    // How many times a function repeats in a turn; 0 if it is constant.
    private static int? Fold(Symmetry symmetry) =>
        symmetry.Name switch
        {
            "uniform" => 0,
            "antipodal" => 2,
            "mirror" or ModelEvidence.General => 1,
            ['c', ..] => symmetry.Group.Elements.Length,
            ['d', ..] => symmetry.Group.Elements.Length / 2,
            _ => null,
        };

    private static bool Reflects(Symmetry symmetry) => symmetry.Name is "mirror" or ['d', ..];

    private static int[] Orders(Symmetry symmetry, int degree) =>
        degree == 0 ? [0]
        : Fold(symmetry) is not (> 0 and int fold) || degree % fold != 0 ? []
        : Reflects(symmetry) ? [degree]
        : [-degree, degree];

    private double Line(Symmetry symmetry) => symmetry.AxisVector is [var angle] ? Math.Tau * angle / Period : 0;
}
