namespace Zonal.Data;

/// <summary>Which columns of a table hold points.</summary>
public abstract record PointColumns
{
    private protected PointColumns(ImmutableArray<string> columns) => Columns = columns;

    /// <summary>A column of relative weights.</summary>
    public string? Weight { get; init; }

    /// <summary>A column of values measured at the points. With one, the estimators do regression.</summary>
    public string? Value { get; init; }

    /// <summary>A column of Poisson counts at the points, in place of weights and values. Nothing is assumed elsewhere.</summary>
    public string? Count { get; init; }

    /// <summary>For counts, a column of how much each place was watched. By default all were watched alike.</summary>
    public string? Exposure { get; init; }

    /// <summary>Columns recorded beside each value, for a regression to allow for. Text and booleans are categories.</summary>
    public ImmutableArray<string> Covariates { get; init; } = [];

    /// <summary>A column of any type whose equal cells mark the rows that belong together, such as the samples of one site.</summary>
    public string? Block { get; init; }

    /// <summary>Columns to repeat, as they are, in every table of results that has a row for each point.</summary>
    public ImmutableArray<string> Keep { get; init; } = [];

    /// <summary>Whether to keep every column but those that place the point.</summary>
    public bool KeepAll { get; init; }

    /// <summary>For a row with a cell that is present but wrong. By default, as the table was read.</summary>
    public InvalidRows? Invalid { get; init; }

    /// <summary>Those that place a point, in the order of their convention.</summary>
    internal ImmutableArray<string> Columns { get; }

    /// <summary>The columns that are read as numbers whatever they hold: the point's own, then what it carries.</summary>
    internal IEnumerable<string> Numeric => Columns.Concat(new[] { Weight ?? Count, Exposure, Value }.OfType<string>());

    /// <summary>Whether what the points carry goes together.</summary>
    internal Fin<Unit> CheckAttached()
    {
        if (Count is not null && (Weight ?? Value) is not null)
        {
            return Error.New($"`count=` cannot go with `{(Weight is null ? "value" : "weight")}=`; give one of them");
        }
        if (Count is not null && Block is not null)
        {
            return PointBlocks.NotForCounts;
        }
        if (Exposure is not null && Count is null)
        {
            return Error.New("`exposure=` needs `count=`; for single observations, use the stage `exposure` after this one");
        }
        return Outcomes.Require(
            Value is null || !Covariates.Contains(Value),
            $"{Wording.Quoted(Value ?? "")} is the value, so it cannot be a covariate too; take it out of `covariates`"
        );
    }

    /// <summary>Other columns for the place, with all that these carry.</summary>
    internal T CarriedBy<T>(T other)
        where T : PointColumns =>
        (T)(
            (PointColumns)other with
            {
                Weight = Weight,
                Value = Value,
                Count = Count,
                Exposure = Exposure,
                Covariates = Covariates,
                Block = Block,
                Keep = Keep,
                KeepAll = KeepAll,
                Invalid = Invalid,
            }
        );

    internal Fin<Unit> RequireDistinct() =>
        Columns.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? Error.New($"the column {Wording.Quoted(twice.Key)} is named twice; each coordinate needs its own")
            : Outcomes.Done;
}

/// <summary>The unit of an angle on a circle, which sets its period.</summary>
public enum CircleUnit
{
    Degrees,
    Radians,
    Hours,
}

/// <summary>Columns of angles: one for a circle, more for a torus.</summary>
public sealed record AngleColumns : PointColumns
{
    private AngleColumns(ImmutableArray<string> columns)
        : base(columns) { }

    /// <summary>Degrees, unless this or a period is given; but then angles that look like radians get a warning.</summary>
    public CircleUnit? Unit { get; init; }

    /// <summary>A full turn in the columns' own unit, such as 365.25: one for all the columns, or one for each.</summary>
    public ImmutableArray<double> Periods { get; init; } = [];

    /// <summary>Whether angles half a turn apart are the same observation.</summary>
    public bool Axial { get; init; }

    public static AngleColumns Of(params IEnumerable<string> columns) => new([.. columns]);

    internal Fin<Unit> Check() =>
        Columns.Length is < 1 or > Manifold.MaxFactors ? Error.New($"name from 1 to {Manifold.MaxFactors} columns of angles")
        : Periods.Length > 1 && Periods.Length != Columns.Length
            ? Error.New(
                $"there are {Periods.Length} periods for {Wording.Counted(Columns.Length, "column")}; give one for all, or one for each"
            )
        : !Periods.All(period => period is >= 1e-100 and <= 1e100)
            ? Error.New("a period must be a positive number, such as 24 or 365.25")
        : RequireDistinct();

    internal double Turn(int column) =>
        !Periods.IsEmpty ? Periods[Math.Min(column, Periods.Length - 1)]
        : Unit == CircleUnit.Radians ? Math.Tau
        : Unit == CircleUnit.Hours ? 24
        : 360;
}

/// <summary>Columns of vectors of any length, whose directions are the points.</summary>
public sealed record VectorColumns : PointColumns
{
    private VectorColumns(ImmutableArray<string> columns)
        : base(columns) { }

    /// <summary>Whether a vector and its negative are the same observation.</summary>
    public bool Axial { get; init; }

    public static VectorColumns Of(params IEnumerable<string> columns) => new([.. columns]);

    internal Fin<Unit> Check() =>
        Columns.Length is < 2 or > HypersphereFactor.MaxWidth
            ? Error.New($"a vector has 2 to {HypersphereFactor.MaxWidth} columns, not {Columns.Length}")
            : RequireDistinct();
}

/// <summary>Columns of rotations, each of which takes a body's coordinates to the fixed ones.</summary>
public sealed record RotationColumns : PointColumns
{
    private RotationColumns(ImmutableArray<string> columns, EulerConvention? convention = null)
        : base(columns) => Convention = convention;

    /// <summary>Set for Euler angles.</summary>
    public EulerConvention? Convention { get; }

    /// <summary>Of Euler angles. Degrees, unless given; but then angles that look like radians get a warning.</summary>
    public AngleUnit? Unit { get; init; }

    /// <summary>A finite group of the body's rotations, imposed on every estimate.</summary>
    public Symmetry? Crystal { get; init; }

    /// <summary>A finite group of the fixed frame's rotations, imposed on every estimate.</summary>
    public Symmetry? Specimen { get; init; }

    /// <summary>The scalar part is <paramref name="w"/>.</summary>
    public static RotationColumns Quaternion(string w, string x, string y, string z) => new([w, x, y, z]);

    public static RotationColumns Euler(EulerConvention convention, string first, string second, string third) =>
        new([first, second, third], convention);

    /// <exception cref="ArgumentException">There are not nine columns.</exception>
    public static RotationColumns Matrix(params IEnumerable<string> byRows) =>
        byRows.ToImmutableArray() is { Length: 9 } nine
            ? new(nine)
            : throw new ArgumentException("A matrix has nine columns.", nameof(byRows));

    internal static bool CanImpose(Symmetry group) =>
        group is { IsFree: false, AxisVector.IsEmpty: true, Group.Elements.Length: > 0 }
        && !group.Group.Elements.Any(motion => motion.Inverts);

    internal Fin<Unit> Check() =>
        new[] { Crystal, Specimen }.FirstOrDefault(group => group is not null && !CanImpose(group)) is { } wrong
            ? Error.New($"`{wrong.Name}` cannot be imposed; name a finite group of rotations with a fixed axis")
        : Unit is not null && Convention is null ? Error.New("`unit` is for Euler angles only")
        : RequireDistinct();
}
