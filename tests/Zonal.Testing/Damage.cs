using System.Text;
using Xunit;

namespace Zonal.Testing;

/// <summary>Valid input, spoilt as slips of the hand and of the disk spoil it.</summary>
public static class Damage
{
    private const long MostBytes = 16 << 20;

    private static readonly byte[][] Pieces =
    [
        .. "\n~\r~\t~ ~\0~\"~\\~#~,~;~(~)~[~]~=~|>~-~.~0~-1~1e999~1e-320~NaN~2147483647~99999999999999999999~\uFEFF~\u2212~é~😀"
            .Split('~')
            .Select(Encoding.UTF8.GetBytes),
    ];

    /// <summary>The valid input reads, and each damaged copy gives a value or a message, in bounded memory.</summary>
    public static void IsSurvived<T>(byte[] valid, int count, Func<byte[], Fin<T>> read)
    {
        read(valid).Ok();
        Seeds.ForSeeds(
            count,
            seed =>
            {
                var random = new Random(seed);
                var damaged = Enumerable.Range(0, 1 + (seed % 3)).Aggregate(valid, (bytes, _) => Spoilt(bytes, random));
                Assert.True(InLittleMemory(() => read(damaged)).Match(_ => true, error => error.Message.Length > 0));
            }
        );
    }

    /// <summary>Asserts that this thread allocates at most 16 MB for the work.</summary>
    public static T InLittleMemory<T>(Func<T> work)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var result = work();
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes);
        return result;
    }

    private static byte[] Spoilt(byte[] bytes, Random random)
    {
        var at = random.Next(bytes.Length);
        var (next, later) = (Math.Min(bytes.Length, at + 1), Math.Min(bytes.Length, at + random.Next(1, 20)));
        return random.Next(8) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[later..]],
            2 => [.. bytes[..later], .. bytes[at..]],
            3 => [.. bytes[..at], (byte)random.Next(256), .. bytes[next..]],
            4 => [.. bytes[..at], (byte)('0' + random.Next(10)), .. bytes[next..]],
            5 => [.. bytes[..at], .. Pieces[random.Next(Pieces.Length)], .. bytes[next..]],
            _ => [.. bytes[..at], .. Pieces[random.Next(Pieces.Length)], .. bytes[at..]],
        };
    }
}
