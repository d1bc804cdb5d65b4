namespace Zonal.Numerics.Tests;

public class WorkersTests
{
    [Fact]
    public void Jobs_come_back_in_their_order()
    {
        var jobs = Enumerable
            .Range(0, 200)
            .Select(i =>
                (Func<int>)(
                    () =>
                    {
                        Thread.SpinWait(i % 7 * 1000);
                        return i;
                    }
                )
            );
        Assert.Equal(Enumerable.Range(0, 200), Workers.Limited(4, () => Workers.InOrder(jobs).ToArray()));
    }

    [Fact]
    public void Work_within_a_worker_starts_no_more_threads() =>
        Assert.Equal([1, 1, 1], Workers.Limited(4, () => Workers.Map(3, _ => Workers.Limit)));
}
