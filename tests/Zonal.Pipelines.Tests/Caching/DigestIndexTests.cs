using System.Security.Cryptography;
using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public sealed class DigestIndexTests : IDisposable
{
    private const int Block = 1 << 17;
    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(Block)]
    [InlineData((2 * Block) + 5)]
    public void AnUnchangedFileKeepsItsHashAndAddsNothing(int length)
    {
        var bytes = Noise(length);
        var again = Holds(bytes, Holds(bytes, null).Changed());
        Assert.Null(again.Changed());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(Block - 1)]
    [InlineData(Block)]
    [InlineData((2 * Block) + 4)]
    public void OneChangedBitIsSeenUnderTheSameTimeAndLength(int place)
    {
        var bytes = Noise((2 * Block) + 5);
        var stored = Holds(bytes, null).Changed();
        bytes[place] ^= 1;
        Assert.NotNull(Holds(bytes, stored).Changed());
    }

    [Fact]
    public void SwappedBlocksAreSeen()
    {
        var bytes = Noise(2 * Block);
        Assert.NotNull(Holds([.. bytes[Block..], .. bytes[..Block]], Holds(bytes, null).Changed()).Changed());
    }

    [Fact]
    public void ARunSeesAnEditOfALargeInputThatKeptItsTimeAndLength()
    {
        var padding = string.Concat(Enumerable.Repeat($"0,{new string('x', 1000)}\n", (int)(DigestIndex.LeastBytes / 1000)));
        double Saved(int value)
        {
            var path = files.Write("t.csv", $"a,b\n{padding}{value},x\n");
            File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch);
            var manifest = Plan.Of(Pipeline.Read(path).Select("a").Save("t"))
                .Run(files["out"], new() { Cache = files["cache"] })
                .Ok();
            Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path))), manifest.Inputs[0].Sha256);
            return TableFiles.Read(files["out/t/rows.parquet"]).Ok().Numbers("a").Ok()[^1];
        }
        Assert.Equal([1, 1, 2], new[] { Saved(1), Saved(1), Saved(2) });
    }

    private static byte[] Noise(int length)
    {
        var bytes = new byte[length];
        new Random(1).NextBytes(bytes);
        return bytes;
    }

    private DigestIndex Holds(byte[] content, byte[]? stored)
    {
        var index = new DigestIndex(stored);
        Assert.Equal(
            new FileDigest(content.Length, Convert.ToHexStringLower(SHA256.HashData(content))),
            index.Digest(new("a", files.Write("a", content)), DateTime.UnixEpoch).Ok()
        );
        return index;
    }
}
