namespace Zonal.Data;

/// <summary>Turns the file system's exceptions into failures that name the file.</summary>
internal static class Disk
{
    public static Fin<T> Guard<T>(string name, Func<Fin<T>> work)
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return Error.New(
                $"{name}: "
                    + failure switch
                    {
                        FileNotFoundException or DirectoryNotFoundException => "no such file",
                        UnauthorizedAccessException => "permission denied",
                        InvalidDataException => "the compressed data are cut short or damaged; get a fresh copy",
                        _ => failure.Message,
                    }
            );
        }
    }

    /// <summary>The same for a sequence that reads as it goes; a failure is its last element.</summary>
    public static IEnumerable<Fin<T>> Guard<T>(string name, IEnumerable<Fin<T>> items)
    {
        using var each = items.GetEnumerator();
        while (true)
        {
            if (Guard<bool>(name, () => each.MoveNext()).Fails(out var more, out var error))
            {
                yield return error;
            }
            if (!more)
            {
                yield break;
            }
            yield return each.Current;
        }
    }
}
