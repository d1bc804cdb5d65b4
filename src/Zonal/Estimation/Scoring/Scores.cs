namespace Zonal;

/// <summary>How observations are dealt into folds.</summary>
public sealed record ScoreOptions
{
    internal const int MaxFolds = 100;
    internal const int MaxAreas = 1000;

    public int Folds { get; init; } = 5;

    /// <summary>Deals the rows at random. Without it, the fold is the row's number, from 1, modulo the folds.</summary>
    /// <remarks>Blocks and areas are dealt whole, in turn or at random.</remarks>
    public int? Seed { get; init; }

    /// <summary>Cuts the manifold into so many compact areas around the data, and holds out whole areas.</summary>
    public int? Areas { get; init; }
}

/// <summary>How well an estimator predicts observations that it has not seen.</summary>
/// <param name="Estimator">Its name.</param>
/// <param name="Value">For a density, the mean log of the estimate (0 = uniform, higher is better); for values, the root mean square error.</param>
/// <param name="StandardError">Of the value.</param>
/// <param name="Difference">The value less the first estimator's.</param>
/// <param name="DifferenceError">The standard error of the difference, paired observation by observation.</param>
/// <param name="NotPositive">The observations at which a density was not positive. One makes the value minus infinity.</param>
public sealed record Score(
    string Estimator,
    double Value,
    double StandardError,
    double Difference,
    double DifferenceError,
    long NotPositive
);

/// <summary>The scores on one fold, of fits to all the others.</summary>
public sealed record FoldScores(int Fold, long Count, ImmutableArray<Score> Estimators);

/// <summary>Cross-validated scores of estimators on the same folds.</summary>
public sealed record Scores
{
    internal Scores(bool isDensity, ImmutableArray<Score> estimators, ImmutableArray<FoldScores> folds) =>
        (IsDensity, Estimators, Folds) = (isDensity, estimators, folds);

    public bool IsDensity { get; }

    public ImmutableArray<Score> Estimators { get; }

    public ImmutableArray<FoldScores> Folds { get; }

    /// <summary>The observations with a positive weight.</summary>
    public long Count => Folds.Sum(fold => fold.Count);

    public ImmutableArray<string> Warnings =>
        [
            .. from score in Estimators
            where score.NotPositive > 0
            select $"{Wording.Quoted(score.Estimator)} is not positive at {Wording.Counted(score.NotPositive, "held-out observation")}, so its log likelihood is minus infinity",
        ];

    /// <summary>Such as "40 blocks"; null if the rows were dealt one by one.</summary>
    internal string? DealtAs { get; init; }

    public static Fin<Scores> Of(Points points, Func<Points, Fin<Fit>> estimator, ScoreOptions? options = null) =>
        Of(points, [("fit", estimator)], options);

    /// <summary>Fits each estimator without each fold in turn. The points are streamed, and differences are from the first estimator.</summary>
    public static Fin<Scores> Of(
        Points points,
        IEnumerable<(string Name, Func<Points, Fin<Fit>> Fit)> estimators,
        ScoreOptions? options = null
    ) => new CrossValidation(points, [.. estimators], options ?? new()).Run();
}
