using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The likeliest class of a row. Its fold is from 0, or -1 for a row that had no class.</summary>
internal readonly record struct Guess(int Class, double Probability, int Fold)
{
    public static Guess Of(double[] probabilities, int fold = -1) =>
        new(Array.IndexOf(probabilities, probabilities.Max()), probabilities.Max(), fold);
}

/// <summary>A rule fitted to all the rows that have a class, and for each row a guess by a rule that was chosen and fitted without it.</summary>
/// <param name="Set">Which of the feature sets the rule reads.</param>
/// <param name="Rule">Of all the rows that have a class.</param>
/// <param name="Folds">How many there were.</param>
/// <param name="Guesses">For each row.</param>
internal sealed record Classifier(int Set, ClassRule Rule, int Folds, Guess[] Guesses)
{
    public const int MaxClasses = 1000;
    private const int InnerFolds = 5;

    // Choosing among a few rules needs fewer rows than fitting one, and it is most of the work.
    private const int RowsToChooseBy = 1000;
    private const int RowsOfEachClass = 20;

    // With many features a discriminant is too sure of itself, so its scores are scaled down by one of these.
    private static readonly double[] Confidences = [.. Enumerable.Range(0, 13).Select(halvings => Math.ScaleB(1, -halvings))];

    public static Classifier Of(Matrix rows, int[] members, int classes, int folds, double? shrinkage = null) =>
        Of([FeatureSet.Of(rows)], new(members, [.. Enumerable.Range(0, rows.Rows)]), classes, folds, shrinkage);

    /// <summary>A member of -1 has no class. At least two blocks have rows with one. Of equally good feature sets, the first is taken.</summary>
    public static Classifier Of(FeatureSet[] sets, Strata design, int classes, int folds, double? shrinkage = null)
    {
        var members = design.Members;
        int[] Rows(bool known) => [.. Enumerable.Range(0, members.Length).Where(i => members[i] >= 0 == known)];
        Candidate[] candidates = [.. sets.SelectMany((set, index) => Candidates(index, set.AreMagnitudes))];
        ClassRule Fitted(Candidate candidate, int[] training) =>
            ClassRule.Of(sets[candidate.Set], candidate.Transform, candidate.Standardise, training, members, classes, shrinkage);

        Trial Tried(Candidate candidate, Split[] inner)
        {
            double[][] scores =
            [
                .. inner.SelectMany(split =>
                    Fitted(candidate, split.Training).Scores(FeatureRows.Take(sets[candidate.Set].Rows, split.Held))
                ),
            ];
            int[] actual = [.. inner.SelectMany(split => split.Held).Select(row => members[row])];
            return Best(Confidences.Select(confidence => new Trial(candidate, confidence, Brier(scores, actual, confidence))));
        }

        Tuning Tuned(int[] training)
        {
            var parts = training.Length / Math.Max(RowsToChooseBy, RowsOfEachClass * classes);
            var inner = design.Dealt(parts > 1 ? design.Dealt(training, parts)[^1].Held : training, InnerFolds);
            var best =
                inner.Length > 1 ? Best(candidates.Select(candidate => Tried(candidate, inner))) : new(candidates[0], 1, 0);
            var rule = Fitted(best.Candidate, training);
            return new(best.Candidate.Set, rule with { Discriminant = rule.Discriminant.Tempered(best.Confidence) });
        }

        Split[] splits = [new(Rows(known: true), Rows(known: false)), .. design.Dealt(Rows(known: true), folds)];
        var guesses = new Guess[members.Length];
        var tuned = Workers.Map(splits, split => Tuned(split.Training));
        for (var s = 0; s < splits.Length; s++)
        {
            foreach (
                var (row, chances) in splits[s]
                    .Held.Zip(tuned[s].Rule.Probabilities(FeatureRows.Take(sets[tuned[s].Set].Rows, splits[s].Held)))
            )
            {
                guesses[row] = Guess.Of(chances, s - 1);
            }
        }
        return new(tuned[0].Set, tuned[0].Rule, splits.Length - 1, guesses);
    }

    // Standardising helps when fine detail tells the classes apart, and harms when it is noise.
    private static Candidate[] Candidates(int set, bool areMagnitudes) =>
        [
            new(set, FeatureTransform.None, Standardise: false),
            new(set, FeatureTransform.None, Standardise: true),
            .. areMagnitudes
                ? new Candidate[]
                {
                    new(set, FeatureTransform.Root, Standardise: true),
                    new(set, FeatureTransform.Log, Standardise: true),
                }
                : [],
        ];

    private static double Brier(double[][] scores, int[] actual, double confidence) =>
        scores
            .Select(row => Spans.Softmax(Array.ConvertAll(row, score => confidence * score)))
            .Select((chances, i) => Spans.SumOfSquares(chances) - (2 * chances[actual[i]]))
            .Sum();

    // Rounding does not decide between equals.
    private static Trial Best(IEnumerable<Trial> trials) =>
        trials.Aggregate((best, next) => next.Loss < best.Loss - 1e-9 ? next : best);

    private sealed record Candidate(int Set, FeatureTransform Transform, bool Standardise);

    private sealed record Trial(Candidate Candidate, double Confidence, double Loss);

    private sealed record Tuning(int Set, ClassRule Rule);
}
