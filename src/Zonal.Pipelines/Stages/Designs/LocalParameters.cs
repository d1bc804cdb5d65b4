using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>What localRegression and localDesign share.</summary>
internal static class LocalParameters
{
    public static readonly Parameter<ImmutableArray<string>> Columns = Parameter
        .Columns("columns", "For a table: the coordinates, one for an interval and two for the plane.")
        .Where(
            names => names.Length is 1 or 2 && names.Distinct(StringComparer.OrdinalIgnoreCase).Count() == names.Length,
            "one column or two different ones"
        )
        .Optional();

    public static readonly Parameter<LocalPolynomial> Polynomial = Parameter
        .Choice<LocalPolynomial>("polynomial", "What is fitted around each site.")
        .Default(LocalPolynomial.Linear);

    public static readonly Parameter<LocalKernel> Kernel = Parameter
        .Choice<LocalKernel>("kernel", "How weight falls with distance.")
        .Default(LocalKernel.Tricube);

    public static readonly Parameter<double> Span = Parameter
        .Number("span", "The kernel's radius: in the columns' units, or in degrees on the sphere.")
        .Where(span => span > 0, "a positive number")
        .Optional();

    public static readonly Parameter<double> Freedom = Parameter
        .Number("df", "Sets the span by the degrees of freedom, tr(LL').")
        .Where(freedom => freedom >= 1, "1 or more")
        .Optional();

    public static readonly Parameter<bool> Nearest = Parameter
        .Flag("nearest", "Makes the span a share of the sites, so that the radius grows where they are sparse.")
        .Default(false);

    public static Parameter[] Method => [Polynomial, Kernel, Span, Freedom, Nearest];

    public static Parameter<IPipeline<object>> Sites(string name, string help) =>
        Parameter.Of(name, ArgumentTypes.Result<object>("a table or points"), help).Optional();

    public static LocalOptions Options(Arguments arguments) =>
        new()
        {
            Polynomial = arguments.Get(Polynomial),
            Kernel = arguments.Get(Kernel),
            Span = arguments.Maybe(Span),
            DegreesOfFreedom = arguments.Maybe(Freedom),
            Nearest = arguments.Get(Nearest),
        };

    public static IEnumerable<Argument?> Of(LocalOptions? given) =>
        (given ?? new()) is var options
            ?
            [
                Polynomial.Is(options.Polynomial),
                Kernel.Is(options.Kernel),
                Span.Maybe(options.Span),
                Freedom.Maybe(options.DegreesOfFreedom),
                Nearest.Is(options.Nearest),
            ]
            : [];

    /// <summary>A table needs its columns named, points have theirs, and any other sites are of the input's kind.</summary>
    public static Fin<Unit> Check(Arguments arguments, Parameter<IPipeline<object>> others, Parameter[] needed, Parameter weight)
    {
        var isTable = arguments.Step.Input?.Kind.IsA(typeof(Table)) == true;
        return isTable && needed.FirstOrDefault(parameter => !arguments.Has(parameter)) is { } missing
                ? Error.New(
                    $"on a table, `{arguments.Step.Stage.Name}` needs `{missing.Name}=`; for the sphere, add `directions` first"
                )
            : !isTable && needed.Append(weight).FirstOrDefault(arguments.Has) is { } stray
                ? Error.New(
                    $"`{stray.Name}` is for a table; points get their places, values and weights from the stage that makes them"
                )
            : arguments.Has(others) && !arguments.Get(others).Step.Kind.IsA(isTable ? typeof(Table) : typeof(Points))
                ? Error.New($"`{others.Name}` must be {(isTable ? "a table with the same columns" : "points")}, like the input")
            : Options(arguments).Check();
    }

    public static Fin<SiteSet> Read(Call call, Parameter<IPipeline<object>> sites, int most, string noun) =>
        call.Result(sites) is Table table
            ? SiteSets.Of(table, call.Get(Columns), null, null, most, noun)
            : SiteSets.Of((Points)call.Result(sites), most, noun);
}
