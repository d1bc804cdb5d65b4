using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The likeliest class of a row. Its fold is from 0, or -1 for a row that had no class.</summary>
internal readonly record struct Guess(int Class, double Probability, int Fold);

/// <summary>A discriminant fitted to all the rows that have a class, and for each row a guess that never saw that row.</summary>
internal sealed record Classifier(Discriminant Model, int Folds, Guess[] Guesses)
{
    public const int MaxClasses = 1000;
    private const int InnerFolds = 3;

    /// <summary>A member of -1 has no class. At least two rows have one.</summary>
    public static Classifier Of(Matrix rows, int[] members, int classes, int folds, double? shrinkage = null)
    {
        int[] Rows(bool known) => [.. Enumerable.Range(0, rows.Rows).Where(i => members[i] >= 0 == known)];
        Discriminant Fitted(int[] training, bool standardise) =>
            Discriminant.Of(FeatureRows.Take(rows, training), Array.ConvertAll(training, i => members[i]), classes, standardise, shrinkage);
        IEnumerable<(int Row, double[] Chances)> Tried(Discriminant model, int[] held) => held.Zip(model.Probabilities(FeatureRows.Take(rows, held)));

        // Standardising helps when fine detail tells the classes apart, and harms when it is noise; Brier's score decides.
        double Loss(int[] training, bool standardise) =>
            Dealt(training, members, InnerFolds)
                .SelectMany(split => Tried(Fitted(split.Training, standardise), split.Held))
                .Sum(tried => Spans.SumOfSquares(tried.Chances) - (2 * tried.Chances[members[tried.Row]]));
        Discriminant Tuned(int[] training) => Fitted(training, training.Length > 1 && Loss(training, true) < Loss(training, false) - 1e-9);

        (int[] Training, int[] Held)[] splits = [(Rows(known: true), Rows(known: false)), .. Dealt(Rows(known: true), members, folds)];
        var guesses = new Guess[rows.Rows];
        var models = Workers.Map(splits, split => Tuned(split.Training));
        for (var s = 0; s < splits.Length; s++)
        {
            foreach (var (row, chances) in Tried(models[s], splits[s].Held))
            {
                guesses[row] = new(Array.IndexOf(chances, chances.Max()), chances.Max(), s - 1);
            }
        }
        return new(models[0], splits.Length - 1, guesses);
    }

    // Dealing class by class spreads each class evenly over the folds.
    private static IEnumerable<(int[] Training, int[] Held)> Dealt(int[] rows, int[] members, int folds)
    {
        int[] byClass = [.. rows.OrderBy(row => members[row])];
        return Enumerable
            .Range(0, Math.Min(folds, rows.Length))
            .Select(fold => (byClass.Where((_, i) => i % folds != fold).ToArray(), byClass.Where((_, i) => i % folds == fold).ToArray()));
    }
}
