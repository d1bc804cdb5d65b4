using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

/// <summary>A kind of result that stages pass on, and how one is saved and shown.</summary>
public abstract record Kind
{
    private protected Kind(string noun, Type type) => (Noun, Type) = (noun, type);

    /// <summary>As in a sentence: "a table", "points".</summary>
    public string Noun { get; }

    internal Type Type { get; }

    internal ImmutableArray<TableOfKind> Tables { get; init; } = [];

    /// <summary>Without this, a report shows the value's tables.</summary>
    internal Func<object, Fin<Section>>? Section { get; init; }

    internal Func<object, IEnumerable<string>> Warnings { get; init; } = _ => [];

    /// <summary>What save writes beside the tables.</summary>
    internal Func<object, IEnumerable<Output.File>> Files { get; init; } = _ => [];

    /// <summary>The size that the manifest records for a value in memory.</summary>
    internal Func<object, long?> Rows { get; init; } = _ => null;

    /// <summary>For a value that streams: the same value, with a watcher on its batches.</summary>
    internal Func<object, Watcher, object>? Watched { get; init; }

    /// <summary>For a value that the cache keeps.</summary>
    internal Codec<object>? Codec { get; init; }

    public static Kind<T> Of<T>(string noun)
        where T : class => new(noun);

    internal bool IsA(Type type) => type.IsAssignableFrom(Type) && (Type != typeof(Output) || type == Type);

    internal IEnumerable<(string Name, Table Table)> TablesOf(object value) =>
        Tables.Select(table => (table.Name, Table: table.Make(value))).Where(table => table.Table is not null)!;
}

public sealed record Kind<T> : Kind
    where T : class
{
    internal Kind(string noun)
        : base(noun, typeof(T)) { }

    /// <summary>Adds a table that save writes. The function gives null for a value that has no such table.</summary>
    public Kind<T> WithTable(string name, string help, Func<T, Table?> table) =>
        this with
        {
            Tables = Tables.Add(new(name, help, value => table((T)value))),
        };

    public Kind<T> WithWarnings(Func<T, IEnumerable<string>> warnings) => this with { Warnings = value => warnings((T)value) };

    internal Kind<T> Shown(Func<T, Fin<Section>> section) => this with { Section = value => section((T)value) };

    internal Kind<T> WithFiles(Func<T, IEnumerable<Output.File>> files) => this with { Files = value => files((T)value) };

    internal Kind<T> Cached(Codec<T> codec) =>
        this with
        {
            Codec = new((fields, value) => codec.Put(fields, (T)value), fields => codec.Get(fields).Map(value => (object)value)),
        };

    internal Kind<T> Counted(Func<T, long> rows) => this with { Rows = value => rows((T)value) };

    internal Kind<T> Streamed(Func<T, Watcher, T> watch) => this with { Watched = (value, watcher) => watch((T)value, watcher) };
}

internal sealed record TableOfKind(string Name, string Help, Func<object, Table?> Make);
