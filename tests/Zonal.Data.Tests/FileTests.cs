namespace Zonal.Data.Tests;

/// <summary>Gives each test a folder, and short ways to make and to look at tables.</summary>
public abstract class FileTests : IDisposable
{
    protected Scratch Files { get; } = new();

    public void Dispose()
    {
        Files.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The table as CSV, with a slash between lines.</summary>
    protected static Fin<string> Shown(Table table)
    {
        using var text = new StringWriter();
        return CsvWriting.Write(table, text).Map(_ => text.ToString().TrimEnd('\n').Replace('\n', '/'));
    }

    protected static void Shows(string expected, Fin<Table> table) => Assert.Equal(expected, table.Bind(Shown).Ok());

    private protected static Remark[] Remarks(Table table) =>
        [.. table.Read(table.Names).Collect().Ok().SelectMany(batch => batch.Remarks)];

    protected Fin<Table> Read(string text, ReadOptions? options = null) => TableFiles.Read(Files.Write("t.csv", text), options);

    protected Table Csv(string text, string name = "t.csv") => TableFiles.Read(Files.Write(name, text)).Ok();
}
