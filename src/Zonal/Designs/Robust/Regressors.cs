using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>The matrix Z of the harmonics at some sites, a block of rows at a time. Axes have only the even degrees.</summary>
internal sealed class Regressors(Direction[] sites, int degree, bool isAxial)
{
    private const int BlockRows = 512;

    private readonly Legendre table = new(degree);

    private readonly int[] harmonics =
    [
        .. Enumerable.Range(0, HarmonicIndex.Count(degree)).Where(i => !isAxial || HarmonicIndex.Degree(i) % 2 == 0),
    ];

    public int Columns => harmonics.Length;

    public IEnumerable<(Range Rows, Matrix Z)> Blocks =>
        sites
            .Chunk(BlockRows)
            .Select(
                (block, i) =>
                    (
                        (i * BlockRows)..((i * BlockRows) + block.Length),
                        Matrix
                            .OfRows(Array.ConvertAll(block, at => table.Harmonics(at.X, at.Y, at.Z)), HarmonicIndex.Count(degree))
                            .WithColumns(harmonics)
                    )
            );

    /// <summary>Z' diag(weights) Z.</summary>
    public Matrix Gram(double[] weights)
    {
        var gram = new Matrix(Columns, Columns);
        foreach (var (rows, z) in Blocks)
        {
            Product.AddLower(gram, 1, z.Transposed, z.WithRowsScaled(weights.AsSpan(rows)));
        }
        gram.Symmetrise();
        return gram;
    }

    /// <summary>A matrix R with R R' the inverse of a Gram matrix whose weights sum to 1.</summary>
    public Fin<Matrix> InverseRoot(Matrix gram) =>
        Cholesky.Pivoted(gram.Copy(), 1e-12).Pivots.Length is var rank
        && rank == Columns
        && Cholesky.Overwriting(gram.Copy()) is { } factor
            ? Triangular.Inverse(factor.Lower).Transposed
            : Error.New(
                $"the design is singular at degree {degree}: it has rank {rank} of {Columns}; lower the degree, or spread more points"
            );

    /// <summary>The squared length of each row of Z times a matrix.</summary>
    public double[] RowSquares(Matrix right) =>
        [
            .. Blocks
                .Select(block => block.Z * right)
                .SelectMany(rows => Spans.Generate(rows.Rows, i => Spans.SumOfSquares(rows.Row(i)))),
        ];

    public double[] Times(double[] vector) => [.. Blocks.SelectMany(block => block.Z * vector)];
}
