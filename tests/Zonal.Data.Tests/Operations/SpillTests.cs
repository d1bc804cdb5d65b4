using System.Runtime.CompilerServices;

namespace Zonal.Data.Tests;

public sealed class SpillTests
{
    [Fact]
    public void AKeptBatchHoldsOnToNoneOfItsMemory()
    {
        using var spill = new Spill(memoryBudget: 0);
        var (reload, memory) = Kept(spill);
        GC.Collect();
        Assert.DoesNotContain(memory, array => array.IsAlive);
        var batch = reload().Ok();
        Assert.Equal(("cd", 2.5, 10L), (batch.Columns[0].Text(1), batch.Columns[1].As<double>()[1], batch.Origin.Row(1)));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (Func<Fin<Batch>>, WeakReference[]) Kept(Spill spill)
    {
        var (text, numbers, rows) = ("abcd"u8.ToArray(), Enumerable.Repeat(2.5, 2).ToArray(), Enumerable.Range(8, 2).ToArray());
        var batch = new Batch(
            new("t", 0, 0, 2, Kept: rows),
            [WrittenValues.Packed([2, 2], text, Spelling.Plain), new Values<double>(numbers)]
        );
        return (spill.Keep(batch), [new(text), new(numbers), new(rows)]);
    }
}
