namespace Zonal;

/// <summary>How the observations depend on the function.</summary>
internal enum LikelihoodKind
{
    /// <summary>Independent points from the density whose log is the function.</summary>
    Points,

    /// <summary>The same, counted in cells.</summary>
    Cells,

    /// <summary>Poisson counts at listed places.</summary>
    Counts,

    /// <summary>A density's moments or cell means, with Gaussian noise.</summary>
    LinearDensity,

    /// <summary>Values with Gaussian errors.</summary>
    Gaussian,

    /// <summary>Values with heavy-tailed errors.</summary>
    Student,
}

/// <summary>A likelihood and a prior. The third part of a model, its <see cref="Space"/>, follows from the manifold.</summary>
internal sealed record Model(LikelihoodKind Likelihood, PriorKind Prior)
{
    /// <summary>Whether it is the estimator of Angers and Kim.</summary>
    public bool IsHistospline => Likelihood == LikelihoodKind.LinearDensity && Prior == PriorKind.Truncated;

    public static Fin<Model> Of(Sample sample, BayesOptions options)
    {
        if (Refusal(sample, options) is { } refusal)
        {
            return Error.New(refusal);
        }
        var likelihood =
            sample.HasValues ? (options.Errors == ErrorKind.Student ? LikelihoodKind.Student : LikelihoodKind.Gaussian)
            : options.Link == Link.Identity || options.IsTruncated ? LikelihoodKind.LinearDensity
            : sample is Cells ? LikelihoodKind.Cells
            : sample.HasCounts ? LikelihoodKind.Counts
            : LikelihoodKind.Points;
        var isHistospline = likelihood == LikelihoodKind.LinearDensity && sample.Manifold.IsSphere;
        if (isHistospline && options.Prior == PriorKind.Adaptive)
        {
            return Error.New("a density with `link=identity` has the truncated prior; leave out `prior`");
        }
        return isHistospline || options.IsTruncated
            ? sample.Manifold.RequireSphere("the truncated prior").Map(_ => new Model(likelihood, PriorKind.Truncated))
            : new Model(likelihood, PriorKind.Adaptive);
    }

    /// <summary>Unless the options fix the errors, a Gaussian regression gives way to Student's when its residuals ask for that.</summary>
    public Fin<Fit> Infer(Sample sample, ImmutableArray<Symmetry> symmetries, BayesOptions options)
    {
        Fin<Fit> Regression(Sample data) =>
            data is Points { HasValues: true } values
                ? new Regression(values, symmetries, options).Fit()
                : LinearSample.Of(data).Bind(linear => RegressionFitter.Fit(data, new([]), linear, symmetries, options));
        var fit =
            Prior == PriorKind.Truncated ? Histospline.Fit(sample, symmetries, options)
            : sample is Points { HasValues: true, HasBlocks: true } blocked
                ? BlockRegression.Fit(blocked, symmetries, options, means => Infer(means, symmetries, options))
            : sample is Points { HasValues: true } points && options.Errors != ErrorKind.Gaussian
                ? new RobustRegression(points, Regression, isRequired: Likelihood == LikelihoodKind.Student).Fit()
            : Likelihood is LikelihoodKind.Gaussian or LikelihoodKind.LinearDensity ? Regression(sample)
            : sample is Points { HasBlocks: true } sites
                ? BlockBalance
                    .Of(sites)
                    .Bind(balance => DensityFitter.Fit(balance.Points, symmetries, options).Map(balance.Restated))
            : DensityFitter.Fit(sample, symmetries, options);
        var unblocked =
            Prior == PriorKind.Truncated ? "the truncated prior"
            : Likelihood == LikelihoodKind.LinearDensity ? "`link=identity`"
            : null;
        return fit.Map(fitted => unblocked is null ? fitted : fitted.NotingUnusedBlocks(sample, unblocked))
            .Map(fitted => AsymmetrySource.Measured(fitted with { Model = fitted.Model ?? this }));
    }

    private static string? Refusal(Sample sample, BayesOptions options)
    {
        var hasCovariates = sample is Points { Covariates.IsEmpty: false };
        return sample.HasValues && options.Link == Link.Log
                ? "`link=log` is for densities; to model the log of the values, `derive` it first"
            : !sample.HasValues && options.Errors is not null
                ? "`errors` is for regression; name a column of values with `value=`"
            : !sample.HasValues && hasCovariates ? "covariates are for regression; name a column of values with `value=`"
            : options.IsTruncated && hasCovariates ? "the truncated prior cannot allow for covariates; leave out `prior`"
            : options.Errors == ErrorKind.Student && (options.IsTruncated || sample is Cells)
                ? "`errors=student` needs the default prior, and points that are not binned"
            : !sample.HasValues && sample.IsPartlySeen && (options.Link == Link.Identity || options.IsTruncated)
                ? "`link=identity` cannot allow for an exposure or for counts; leave out `link` and `prior`"
            : null;
    }
}
