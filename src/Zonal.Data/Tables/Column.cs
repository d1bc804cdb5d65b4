namespace Zonal.Data;

/// <summary>A named column in memory, for <see cref="Table.Of(IEnumerable{Column})"/>.</summary>
public sealed class Column
{
    internal Column(string name, Values values) => (Name, Values) = (name, values);

    public string Name { get; }

    internal Values Values { get; }

    /// <summary>NaN is missing.</summary>
    public static Column Of(string name, IEnumerable<double> numbers) => new(name, new Values<double>([.. numbers]));

    public static Column Of(string name, IEnumerable<long?> integers) => new(name, new Values<long?>([.. integers]));

    public static Column Of(string name, IEnumerable<int> integers) => Of(name, integers.Select(integer => (long?)integer));

    public static Column Of(string name, IEnumerable<string?> texts) => new(name, new Values<string?>([.. texts]));

    public static Column Of(string name, IEnumerable<bool?> truths) => new(name, new Values<bool?>([.. truths]));

    /// <summary>The times are taken as UTC.</summary>
    public static Column Of(string name, IEnumerable<DateTime?> times) => new(name, new Values<DateTime?>([.. times]));
}
