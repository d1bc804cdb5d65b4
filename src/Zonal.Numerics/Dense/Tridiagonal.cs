using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Zonal.Numerics.Dense;

/// <summary>A symmetric matrix as Q T Q' with T tridiagonal.</summary>
internal sealed class Tridiagonal
{
    // Row i holds the reflection that cleared row i, in its first i elements.
    private readonly Matrix reflections;

    private Tridiagonal(Matrix reflections, double[] diagonal, double[] below) =>
        (this.reflections, Diagonal, Below) = (reflections, diagonal, below);

    public double[] Diagonal { get; }

    /// <summary>Element i joins rows i - 1 and i; element 0 is zero.</summary>
    public double[] Below { get; }

    /// <summary>Reads the lower triangle.</summary>
    public static Tridiagonal Of(Matrix symmetric) => Overwriting(symmetric.Copy());

    /// <summary>As <see cref="Of"/>, keeping the reflections in the matrix itself, whose rows are contiguous.</summary>
    public static Tridiagonal Overwriting(Matrix symmetric) =>
        WideLanes.Available ? Reduce<WideLanes, Vector512<double>>(symmetric) : Reduce<PortableLanes, Vector<double>>(symmetric);

    /// <summary>Q' vector.</summary>
    public double[] Into(ReadOnlySpan<double> vector)
    {
        var turned = vector.ToArray();
        for (var i = Diagonal.Length - 1; i > 0; i--)
        {
            Householder.Apply(reflections.Row(i)[..i], turned);
        }
        return turned;
    }

    /// <summary>Q', as a matrix.</summary>
    public Matrix Rotation()
    {
        var rotation = Matrix.Identity(Diagonal.Length);
        for (var row = 0; row < Diagonal.Length; row++)
        {
            // Reflections before row + 1 do not reach this unit vector.
            for (var i = row + 1; i < Diagonal.Length; i++)
            {
                Householder.Apply(reflections.Row(i)[..i], rotation.Row(row));
            }
        }
        return rotation;
    }

    // Each step's rank-two update is put off and done in the next step's pass, so the matrix is read once a step.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Tridiagonal Reduce<TLanes, TVector>(Matrix a)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        var size = a.Rows;
        double[] diagonal = new double[size],
            below = new double[size];
        double[] lastU = new double[size],
            lastQ = new double[size],
            q = new double[size];
        for (var i = size - 1; i >= 0; i--)
        {
            var row = a.Row(i)[..(i + 1)];
            Spans.AddScaled(row, -lastU[i], lastQ.AsSpan(0, i + 1));
            Spans.AddScaled(row, -lastQ[i], lastU.AsSpan(0, i + 1));
            diagonal[i] = row[i];
            if (i == 0)
            {
                break;
            }
            var u = row[..i];
            below[i] = Householder.Make(u, i - 1);
            Array.Clear(q);
            for (var j = 0; j < i; j++)
            {
                UpdateAndMultiply<TLanes, TVector>(a.Row(j)[..(j + 1)], lastU, lastQ, u, q);
            }
            Spans.AddScaled(q, -Spans.Dot(u, q) / 2, u);
            u.CopyTo(lastU);
            (lastQ, q) = (q, lastQ);
        }
        return new(a, diagonal, below);
    }

    // One row of the lower triangle: subtracts lastU lastQ' + lastQ lastU', then adds its share of A u to product.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateAndMultiply<TLanes, TVector>(
        Span<double> row,
        double[] lastU,
        double[] lastQ,
        Span<double> u,
        double[] product
    )
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        var j = row.Length - 1;
        ref double rowStart = ref row[0],
            uStart = ref MemoryMarshal.GetReference(u);
        ref double lastUStart = ref lastU[0],
            lastQStart = ref lastQ[0],
            productStart = ref product[0];
        TVector minusU = TLanes.Broadcast(-lastU[j]),
            minusQ = TLanes.Broadcast(-lastQ[j]),
            weight = TLanes.Broadcast(u[j]),
            dots = default;
        var k = 0;
        for (; k + TLanes.Count <= j; k += TLanes.Count)
        {
            var element = TLanes.MultiplyAdd(minusU, TLanes.Load(ref lastQStart, k), TLanes.Load(ref rowStart, k));
            element = TLanes.MultiplyAdd(minusQ, TLanes.Load(ref lastUStart, k), element);
            TLanes.Store(element, ref rowStart, k);
            dots = TLanes.MultiplyAdd(element, TLanes.Load(ref uStart, k), dots);
            TLanes.Store(TLanes.MultiplyAdd(element, weight, TLanes.Load(ref productStart, k)), ref productStart, k);
        }
        var dot = TLanes.Sum(dots);
        for (; k < j; k++)
        {
            row[k] -= (lastU[j] * lastQ[k]) + (lastQ[j] * lastU[k]);
            dot += row[k] * u[k];
            product[k] += row[k] * u[j];
        }
        row[j] -= 2 * lastU[j] * lastQ[j];
        product[j] += dot + (row[j] * u[j]);
    }
}
