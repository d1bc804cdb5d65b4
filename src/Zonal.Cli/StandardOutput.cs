using Microsoft.Win32.SafeHandles;

namespace Zonal.Cli;

/// <summary>Not an IOException, which the code that reads a table would blame on its file.</summary>
internal sealed class OutputException(IOException cause) : Exception(cause.Message, cause)
{
    public const int BrokenPipe = 32;

    public bool ReaderHasLeft => cause.HResult == BrokenPipe;
}

/// <summary>The console's stream ignores a closed pipe, so `zonal show --csv | head` would go on to read the whole table.</summary>
internal sealed class StandardOutput : Stream
{
    private readonly Stream console = Console.OpenStandardOutput();

    private readonly FileStream? descriptor =
        !OperatingSystem.IsWindows() && Console.IsOutputRedirected
            ? new(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0)
            : null;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        try
        {
            var written = count > 0 && Probe(buffer[offset]) ? 1 : 0;
            console.Write(buffer, offset + written, count - written);
        }
        catch (IOException failure)
        {
            throw new OutputException(failure);
        }
    }

    public override void Flush() => console.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    // One byte finds a closed pipe. The rest is left to the console's stream, which can wait for a full, non-blocking one.
    private bool Probe(byte first)
    {
        if (descriptor is not { CanSeek: false })
        {
            return false;
        }
        try
        {
            descriptor.WriteByte(first);
            return true;
        }
        catch (IOException failure) when (failure.HResult != OutputException.BrokenPipe)
        {
            return false;
        }
    }
}
