namespace Zonal;

/// <summary>Small additions to <see cref="Fin{A}"/> that avoid the start-up cost of LanguageExt's collections. A Fin cannot hold null.</summary>
internal static class Outcomes
{
    public static Fin<Unit> Done => Unit.Default;

    /// <summary>Needed for a string beside an Error in a conditional: a string converts to an Error, and so would fail.</summary>
    public static Fin<T> Ok<T>(T value) => value;

    public static Fin<Unit> Require(bool condition, string otherwise) => condition ? Done : Error.New(otherwise);

    public static Fin<Unit> Require(bool condition, Func<string> otherwise) => condition ? Done : Error.New(otherwise());

    /// <summary>Every result, or the first failure; later items are not tried.</summary>
    public static Fin<ImmutableArray<TResult>> Each<T, TResult>(this IEnumerable<T> items, Func<T, Fin<TResult>> function)
    {
        var results = ImmutableArray.CreateBuilder<TResult>();
        foreach (var item in items)
        {
            if (function(item).Fails(out var result, out var error))
            {
                return error;
            }
            results.Add(result);
        }
        return results.ToImmutable();
    }

    /// <summary>The same for the positions from 0.</summary>
    public static Fin<ImmutableArray<TResult>> Each<TResult>(int count, Func<int, Fin<TResult>> function)
    {
        var results = ImmutableArray.CreateBuilder<TResult>(count);
        for (var i = 0; i < count; i++)
        {
            if (function(i).Fails(out var result, out var error))
            {
                return error;
            }
            results.Add(result);
        }
        return results.MoveToImmutable();
    }

    public static Fin<T> Reworded<T>(this Fin<T> outcome, Func<Error, Error> reword) =>
        outcome.IsSucc ? outcome : reword((Error)outcome);

    /// <summary>For loops and iterators, where a query expression does not fit.</summary>
    public static bool Fails<T>(this Fin<T> outcome, out T value, out Error error)
    {
        value = outcome.IsSucc ? (T)outcome : default!;
        error = outcome.IsSucc ? null! : (Error)outcome;
        return !outcome.IsSucc;
    }
}
