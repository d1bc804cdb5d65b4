using System.Buffers;

namespace Zonal.Numerics.Dense;

/// <summary>A matrix in borrowed memory, holding anything at first. The fresh pages of a large new one can cost more than its use.</summary>
internal readonly struct Scratch(int rows, int columns) : IDisposable
{
    public Matrix Matrix { get; } = new(ArrayPool<double>.Shared.Rent(checked(rows * columns)), rows, columns);

    public void Dispose() => ArrayPool<double>.Shared.Return(Matrix.Data);
}
